// Package state describes what a program leaves: how it ended, and all that can be seen from its variables.
//
// A description is a list of facts about JavaScript expressions. So it can be compared with that of
// another version of the specification, and written as the assertions of a test.
package state

import (
	"cmp"
	"context"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// A Kind says what a Fact is about.
type Kind uint8

// The kinds of fact.
const (
	Same       Kind = iota // Of has the value Is
	Elements               // Of is array-like, with the elements of the array literal Is
	Attributes             // the property Key of Of has the attributes in the object literal Is
	Constructs             // whether the function Of is a constructor
	Type                   // typeof Of gives Is
)

// A Fact is something that holds once a program and its jobs have run. Its texts are JavaScript expressions,
// which await a promise to get its result. Of an object's facts, those about attributes come last.
type Fact struct {
	Kind        Kind
	Of, Key, Is string
	Depth       int // the number of objects on the way from a variable
	// OfLast is set if it is about the last of the variables, which usually holds the program's result.
	OfLast bool
	Use    Use
}

// A Use says what a fact is good for, besides telling versions apart.
type Use uint8

// The uses, from the widest.
const (
	Telling      Use = iota // it is worth an assertion
	Minor                   // it is seldom worth one
	Unassertable            // no expression shows it, or implementations may differ in it
)

// Subject says in words what the fact is about.
func (f Fact) Subject() string {
	switch f.Kind {
	case Attributes:
		return "the attributes of " + member(f.Of, f.Key)
	case Constructs:
		return "whether " + f.Of + " is a constructor"
	case Type:
		return "typeof " + operand(f.Of)
	case Elements:
		return "the elements of " + f.Of
	default:
		return f.Of
	}
}

// What stands in Fact.Of for the values that no variable holds.
const (
	theResult    = "result"
	theException = "exception"
	theOutput    = "output"
)

// A State is the description of one run.
type State struct {
	Ending host.Ending
	// Thrown shows what was thrown. If IsError is set, it is the name of the built-in constructor of which that is a direct instance.
	Thrown  string
	IsError bool
	Facts   []Fact
	Jobs    int // how many have run
	// Latitude is known only to a reader that NewWatchingReader made.
	Latitude Latitude
}

// Decided reports whether the program completed or threw. Otherwise there are no facts.
func (s *State) Decided() bool { return s.Ending.Kind == host.Completed || s.Ending.Kind == host.Threw }

func (s *State) ending() string {
	switch {
	case s.Ending.Kind == host.Completed:
		return "it completes"
	case s.Ending.Kind == host.Faulted:
		return "the specification goes wrong at " + s.Ending.Step.String() + ": " + s.Ending.Message
	case s.Ending.Phase == host.Parse:
		return "it does not parse"
	case s.Ending.Phase == host.Resolution:
		return "it does not link"
	default:
		return "it throws " + s.Thrown
	}
}

// A Reader runs programs on one host, and describes what they leave.
type Reader struct {
	host    *host.Host
	realm   *realm   // nil if the host can run nothing
	watcher *watcher // may be nil
}

// NewReader returns a reader for a host. Making it and reading both run some steps, which the host's coverage then has.
func NewReader(ctx context.Context, h *host.Host) *Reader {
	return &Reader{host: h, realm: survey(ctx, h)}
}

// NewWatchingReader returns a reader with a host of its own, which it watches for what is left to
// implementations. That is several times slower. The caller must close it.
func NewWatchingReader(ctx context.Context, spec *host.Spec, opts host.Options, common []*host.Source) *Reader {
	w := newWatcher(spec.Program())
	opts.Observer = w
	r := NewReader(ctx, host.New(ctx, spec, opts, common))
	r.watcher, w.realm = w, r.realm
	return r
}

// Host returns the host on which programs run.
func (r *Reader) Host() *host.Host { return r.host }

// Close closes the host.
func (r *Reader) Close() { r.host.Close() }

// Take runs a program. If that has an Inspect of its own, it is called before anything is read.
func (r *Reader) Take(ctx context.Context, p host.Program) *State {
	s, inspect, write := &State{}, p.Inspect, p.Print
	var output []string
	var ran, read bool
	p.Print = func(line string) {
		if len(output) < maxElements {
			output = append(output, line)
		}
		if write != nil {
			write(line)
		}
	}
	p.Inspect = func(f *host.Final) {
		if ran = true; inspect != nil {
			inspect(f)
		}
		if s.Jobs = f.Jobs; r.watcher != nil {
			s.Latitude = r.watcher.latitude
		}
		if r.realm != nil {
			newWalk(r.realm, r.watcher, s).program(f)
		}
		read = true
	}
	if r.watcher != nil {
		r.watcher.start()
	}
	if s.Ending = r.host.Run(ctx, p); !s.Decided() {
		if ran && !read { // the fault is not the program's
			s.Ending.Kind = host.Undecided
		}
		return &State{Ending: s.Ending}
	}
	s.Facts = append(s.Facts, Fact{Of: label(theOutput), Is: Quote(strings.Join(output, "\n")), Use: Unassertable})
	return s
}

// label names a value that no expression gives.
func label(what string) string { return "‹" + what + "›" }

// A Difference is the plainest thing that tells two runs of a program apart.
type Difference struct {
	What       string // an expression, or a few words; empty for how the program ends
	Base, Head string
	Fault      bool // one of the versions goes wrong
}

// Compare returns nil if two runs are alike, if either is undecided, or if both versions go wrong.
func Compare(base, head *State) *Difference {
	if base.Ending.Kind == host.Undecided || head.Ending.Kind == host.Undecided || !base.Decided() && !head.Decided() {
		return nil
	}
	if base.ending() != head.ending() {
		return &Difference{Base: base.ending(), Head: head.ending(), Fault: !base.Decided() || !head.Decided()}
	}
	// A fact that only one has follows from a difference in an earlier one, or else from
	// one in how the versions name their internal slots, which no program can see.
	facts := make(map[string][]string, len(head.Facts)) // a subject may be reached in several ways, each with its own answer
	for _, f := range head.Facts {
		facts[f.Subject()] = append(facts[f.Subject()], f.Is)
	}
	var first *Difference
	for _, f := range base.Facts {
		answers := facts[f.Subject()]
		if len(answers) == 0 {
			continue
		}
		if facts[f.Subject()] = answers[1:]; answers[0] != f.Is {
			d := &Difference{What: f.Subject(), Base: f.Is, Head: answers[0]}
			if f.Use == Telling {
				return d
			}
			first = cmp.Or(first, d)
		}
	}
	return first
}
