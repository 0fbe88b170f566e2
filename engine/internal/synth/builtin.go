package synth

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A builtin is a built-in function, with one way of getting at it.
type builtin struct {
	*ir.Intrinsic
	algorithm *algorithm    // nil if it has no steps
	owner     *ir.Intrinsic // nil for the global object
	property  *ir.Property
}

// A catalogue says how a program gets at the built-in objects.
type catalogue struct {
	*ir.Intrinsics
	builtins []*builtin
	members  map[string][]*builtin // by the name of their owner
	// paths has an expression for each object that a chain of properties leads to from a global one.
	paths map[*ir.Intrinsic]string
	// heirs has, for an object that has no path, those of the objects that inherit from it.
	heirs map[*ir.Intrinsic][]string
}

func newCatalogue(intrinsics *ir.Intrinsics, c *chart) *catalogue {
	cat := &catalogue{
		Intrinsics: intrinsics, members: map[string][]*builtin{}, paths: map[*ir.Intrinsic]string{}, heirs: map[*ir.Intrinsic][]string{},
	}
	cat.findPaths()
	algorithms := map[*ir.Func]*algorithm{}
	for _, a := range c.algorithms {
		algorithms[a.Func] = a
	}
	add := func(owner *ir.Intrinsic, p *ir.Property) {
		for _, o := range []*ir.Intrinsic{cat.valueOf(p), p.Get, p.Set} {
			// A constructor is called by its own name if it has one.
			if o == nil || o.Function == nil || p.Key == "constructor" && cat.paths[o] != "" {
				continue
			}
			b := &builtin{Intrinsic: o, algorithm: algorithms[o.Function.Steps], owner: owner, property: p}
			if cat.builtins = append(cat.builtins, b); b.algorithm != nil {
				b.algorithm.builtins = append(b.algorithm.builtins, b)
			}
			if owner != nil {
				cat.members[owner.Name] = append(cat.members[owner.Name], b)
			}
		}
	}
	for _, p := range cat.Globals {
		add(nil, p)
	}
	for _, o := range cat.Objects {
		for _, p := range o.Properties {
			add(o, p)
		}
	}
	return cat
}

// valueOf returns the built-in object that a property holds, or nil.
func (c *catalogue) valueOf(p *ir.Property) *ir.Intrinsic {
	if p.Value.Kind != ir.InitialObject {
		return nil
	}
	return c.Named[p.Value.Text]
}

func (c *catalogue) findPaths() {
	var found []*ir.Intrinsic
	note := func(o *ir.Intrinsic, path string) {
		if o != nil && c.paths[o] == "" {
			c.paths[o], found = path, append(found, o)
		}
	}
	for _, p := range c.Globals {
		note(c.valueOf(p), p.Key)
	}
	for next := 0; next < len(found); { // which grows meanwhile
		o := found[next]
		next++
		for _, p := range o.Properties {
			note(c.valueOf(p), c.paths[o]+member(p.Key))
		}
	}
	for _, o := range found {
		if parent := c.Named[o.Prototype.Text]; parent != nil && c.paths[parent] == "" {
			c.heirs[parent] = append(c.heirs[parent], c.paths[o])
		}
	}
}

// constructorOf returns the function that makes the objects which inherit from one, or nil.
func (c *catalogue) constructorOf(d dice, prototype *ir.Intrinsic) *builtin {
	var makers []*builtin
	for _, b := range c.builtins {
		makes := func(p *ir.Property) bool {
			made := c.valueOf(p)
			return p.Key == "prototype" && made != nil && (made == prototype || c.Named[made.Prototype.Text] == prototype)
		}
		if b.Function.Constructor && !b.isMethod() && slices.ContainsFunc(b.Properties, makes) {
			makers = append(makers, b)
		}
	}
	return pick(d, makers)
}

// isMethod reports whether a function is meant for the objects that inherit from its owner.
func (b *builtin) isMethod() bool {
	return b.owner != nil && strings.HasSuffix(strings.ToLower(b.owner.Name), "prototype")
}

// A key is a String, or the name of a well-known Symbol. These write it in each of its places.

func member(key string) string {
	if isWord(key) {
		return "." + key
	}
	return "[" + keyValue(key) + "]"
}

func keyValue(key string) string {
	if isSymbol(key) {
		return key
	}
	return quote(key)
}

func propertyName(key string) string {
	switch {
	case isWord(key):
		return key
	case isSymbol(key):
		return "[" + key + "]"
	default:
		return quote(key)
	}
}
