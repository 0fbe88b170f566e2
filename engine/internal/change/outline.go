package change

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
)

// A Digest stands for something that a run may depend on. It is the same in every version in which that is.
type Digest [sha256.Size]byte

// An Outline is a version as digests, so that what is known of runs on it can be used on another when its text is long gone.
type Outline struct {
	// Common is of what any run may depend on: the grammar, the built-in objects, and which algorithms the host can choose.
	Common     Digest
	Algorithms []Algorithm
}

// An Algorithm is one of an Outline. A run that reaches only algorithms whose digests another version has too is the same there.
type Algorithm struct {
	// Digest is of its steps, of what makes a run choose it, and of the choice that each of its calls has.
	Digest Digest
	// Steps has the step of each of its instructions.
	Steps []*ir.Step
}

// OutlineOf returns the outline of a version.
func OutlineOf(prog *ir.Program) *Outline {
	v := newVersion(prog, nil)
	var funcs []*ir.Func
	var chosen []string
	identities, namesakes := map[*ir.Func]string{}, map[string][]string{}
	for _, u := range v.order {
		fn := v.units[u]
		if identities[fn] == "" {
			funcs = append(funcs, fn)
		}
		identity := fmt.Sprintln(u, signature(fn))
		identities[fn] += identity
		namesakes[u.name] = append(namesakes[u.name], identity)
		if chosenByHost(u.kind) {
			chosen = append(chosen, identity)
		}
	}
	slices.Sort(chosen)
	choices := map[string]Digest{}
	for name, among := range namesakes {
		slices.Sort(among)
		choices[name] = sha256.Sum256(fmt.Append(nil, among))
	}
	o := &Outline{Common: sha256.Sum256(fmt.Append(nil, v.grammar(), v.intrinsics(), chosen)), Algorithms: make([]Algorithm, len(funcs))}
	parallel.Each(len(funcs), func(i int) {
		w := outliner{side: side{v, aliases(funcs[i], nil, false)}, choices: choices, text: []byte(identities[funcs[i]])}
		w.block(blockOf(funcs[i]))
		o.Algorithms[i] = Algorithm{sha256.Sum256(w.text), w.steps}
	})
	return o
}

type outliner struct {
	side
	choices map[string]Digest // among which algorithms a call chooses, by name
	text    []byte
	steps   []*ir.Step
}

func (w *outliner) block(block ir.Block) {
	w.text = append(w.text, '{')
	for i, s := range w.shapes(block) {
		w.text, w.steps = append(w.text, s.text...), append(w.steps, block[i].Where().Step)
		for _, name := range s.calls {
			among := w.choices[name]
			w.text = append(w.text, among[:]...)
		}
		for _, inner := range s.blocks {
			w.block(inner)
		}
		w.text = append(w.text, ';')
	}
	w.text = append(w.text, '}')
}
