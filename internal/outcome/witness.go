package outcome

// A Witness is a program that makes a finding happen.
type Witness struct {
	Source string `json:"source"` // needs no harness, and no other file
	Module bool   `json:"module"`
	// Message says what goes wrong when it runs with its types checked, in ecmarkup's notation.
	Message string `json:"message"`
	// Place is the step at which that happens: the finding's own, a related one, or a later one that uses its value.
	Place
}

// A Suspect is what the search for a witness is told of a finding.
type Suspect struct {
	Fingerprint string
	Rule        string
	// Unproved is set for a note.
	Unproved bool
	// Phrases are where the finding's steps go wrong: its own, and then the related ones.
	Phrases []Phrase
	// Earlier, if not nil, was its witness in some version, and is tried first.
	Earlier *Witness
}

// A Phrase is where a faulty phrase starts in the specification's own text. Without a column, it is anywhere in its line.
type Phrase struct {
	File         string
	Line, Column int
}
