package outcome

// A Program is a script or a module that stepcheck has made.
type Program struct {
	Source string `json:"source"`
	Module bool   `json:"module"`
	// Imports are the modules beside it, by name.
	Imports map[string]string `json:"imports,omitempty"`
}

// A GeneratedTest is a file in Test262's format. One that has imports is alone with them in its directory.
type GeneratedTest struct {
	Path    string            `json:"path"`
	Source  string            `json:"source"`
	Imports map[string]string `json:"imports,omitempty"`
	Steps   []Place           `json:"steps"` // that it is there for
}

// A Fault is a program under which the specification goes wrong at a step.
type Fault struct {
	Program
	Message string `json:"message"`
	Place
}

// A Difference is a program whose result is not the same on two versions. Its place is the first changed step that it reaches.
type Difference struct {
	Program
	// What is the expression whose values are Base and Head. If it is empty, they say how the program ends.
	What string `json:"what,omitempty"`
	Base string `json:"base"`
	Head string `json:"head"`
	Place
	// Test is the path of a generated test that passes on the head and fails on the base, if there is one.
	Test string `json:"test,omitempty"`
}

// Contrast says in a sentence how the versions differ. Code marks a piece of code, and prose other words.
func (d Difference) Contrast(code, prose func(string) string) string {
	if d.What == "" {
		return "Before, " + prose(d.Base) + "; now " + prose(d.Head) + "."
	}
	return code(d.What) + " was " + code(d.Base) + ", and is now " + code(d.Head) + "."
}
