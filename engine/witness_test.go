package engine_test

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

const (
	// A search that finds all ends at once, so only one that must not find something needs a short limit.
	patient, brief = 2 * time.Minute, 300 * time.Millisecond

	sizeLength = "1. Let _length_ be the length of _text_.\n        1. Return 𝔽(_length_)."
)

// sizeWith returns an edit that puts steps before the last of Text.size.
func sizeWith(steps ...string) []string {
	first, last, _ := strings.Cut(sizeLength, "\n")
	return []string{sizeLength, first + "\n        1. " + strings.Join(steps, "\n        1. ") + "\n" + last}
}

// newSuspects returns what a change brings in. There must be a finding of the rule, which comes first.
func newSuspects(t *testing.T, base, head *extract.Spec, rule string) []outcome.Suspect {
	t.Helper()
	report, err := analysis.Diff(t.Context(), base, head)
	if err != nil {
		t.Fatal(err)
	}
	suspects := report.Suspects(false)
	for i, s := range suspects {
		if s.Rule == rule {
			suspects[0], suspects[i] = s, suspects[0]
			return suspects
		}
	}
	t.Fatalf("no finding of %s in %+v", rule, report.Findings)
	return nil
}

func witnessesOf(t *testing.T, head *extract.Spec, suspects []outcome.Suspect, opts engine.WitnessOptions) map[string]outcome.Witness {
	t.Helper()
	found, err := engine.Witnesses(t.Context(), head, suspects, opts)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// requireWitness runs a witness as a user would.
func requireWitness(t *testing.T, spec *extract.Spec, w outcome.Witness, step, message string) {
	t.Helper()
	if !strings.HasSuffix(w.Step, step) || !strings.Contains(w.Message, message) || strings.Count(w.Source, "\n") > 3 {
		t.Fatalf("got %+v, want a short program that shows %q at %s", w, message, step)
	}
	result, _ := runText(t, spec, engine.Program{Module: w.Module, CheckTypes: true}, w.Source)
	for _, e := range append(result.Violations, result.Event) {
		if e.Line == w.Line && e.Message == w.Message {
			return
		}
	}
	t.Errorf("%+v runs as %+v", w, result)
}

func TestWitnessOfEachRule(t *testing.T) {
	const ownerCheck = "1. If _owner_ is not an Object, throw a *TypeError* exception.\n      "
	base := tallyWith(t)
	for _, c := range []struct {
		rule          string
		edits         []string
		step, message string
	}{
		{"argument-type", []string{ownerCheck, ""}, "`.` Name, step 2", "Get is given"},
		{"arity", []string{"Get(_owner_, the Spelling of |Name|)", "Get(_owner_)"}, "step 3", "no value for _key_"},
		{"assertion", sizeWith("Assert: _length_ > 0."), "Text.size, step 3", "the assertion does not hold"},
		{"field", []string{"Return Get(_owner_, the Spelling of |Name|)", "Return _owner_.[[Parent]]"}, "step 3", "has no [[Parent]]"},
		{"impossible-condition", []string{"If _owner_ is not an Object", "If _owner_ is ~empty~"}, "step 3", "Get is given"},
		{"missing-definition", []string{"Arguments : Arguments `,` Expression<", "Arguments : Expression<"}, "", "has no case for"},
		{"operand-type", []string{"If _text_ is not a String, throw", "If _text_ is *null*, throw"}, "Text.size, step 2", "the step needs"},
		{"return-type", []string{"Return 𝔽(the Amount of |Numeral|)", "Return the Amount of |Numeral|"}, "step 1", "Run returns a normal"},
		{"unchecked-completion", []string{"_callee_ be ? Run", "_callee_ be Run"}, "step 4", "Call is given a "},
		{"unknown-variable", []string{"Return 𝔽(_length_)", "Return 𝔽(_size_)"}, "Text.size, step 3", "no value"},
		{"unsafe-unwrap", []string{"_owner_ be ? Run", "_owner_ be ! Run"}, "step 1", "“!” meets a throw completion"},
	} {
		t.Run(c.rule, func(t *testing.T) {
			head := tallyWith(t, c.edits...)
			suspect := newSuspects(t, base, head, c.rule)[0]
			found := witnessesOf(t, head, []outcome.Suspect{suspect}, engine.WitnessOptions{Base: base, Limit: patient})
			requireWitness(t, head, found[suspect.Fingerprint], c.step, c.message)
		})
	}
}

func TestWitnessOfAStepThatMakesTheRealm(t *testing.T) {
	head := tallyWith(t, `*"length"*, 𝔽(_length_)`, `*"length"*, _length_`)
	suspects := newSuspects(t, tallyWith(t), head, "argument-type")
	w := witnessesOf(t, head, suspects, engine.WitnessOptions{Limit: brief})[suspects[0].Fingerprint]
	if requireWitness(t, head, w, "CreateBuiltinFunction, step 6", "Bind is given"); !strings.Contains(w.Source, "Any program") {
		t.Errorf("the witness is %q", w.Source)
	}
}

// Each case is given the program that would mislead, so that it does not depend on what a short search comes upon.
func TestWhatIsNoWitness(t *testing.T) {
	for name, c := range map[string]struct {
		before, after []string
		rule, program string
	}{
		"a program for which the step is right": {nil, sizeWith("Assert: _length_ &lt; 1000000000."), "assertion", `Text.size("");`},
		"a fault of another step": {
			sizeWith("Assert: _length_ > 0."), sizeWith("Assert: _length_ &lt; 1000000000.", "Assert: _length_ > 0."), "assertion", `Text.size("");`,
		},
		"a fault of another sort": {
			nil, sizeWith("Perform ! Bind(OrdinaryObjectCreate(*null*), _length_, *null*)."), "unsafe-unwrap", `Text.size("");`,
		},
		"a fault that the base has too": {
			sizeWith("If _length_ = 0, then\n          1. Assert: _length_ > 0."), sizeWith("Assert: 2 × _length_ ≠ _length_."),
			"assertion", `Text.size("");`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			base, head := tallyWith(t, c.before...), tallyWith(t, c.after...)
			suspects := newSuspects(t, base, head, c.rule)
			suspects[0].Earlier = &outcome.Witness{Source: c.program}
			if found := witnessesOf(t, head, suspects[:1], engine.WitnessOptions{Base: base, Limit: time.Nanosecond}); len(found) > 0 {
				t.Errorf("got %+v", found)
			}
		})
	}
}

func TestNoteThatFailsAfterAMistakeHasNoWitness(t *testing.T) {
	const check = "1. If _value_ is a String, return _value_."
	for name, edits := range map[string][]string{
		"in its algorithm": sizeWith("Let _same_ be ToString(_length_).", "Assert: the length of _same_ = 1."),
		"in another":       append(sizeWith("Assert: ToString(_text_) is _text_."), check, "1. If _value_ is a String, return 1."),
	} {
		head := tallyWith(t, edits...)
		suspects := newSuspects(t, tallyWith(t), head, "assertion")
		suspects[0].Earlier = &outcome.Witness{Source: `Text.size("");`}
		opts := engine.WitnessOptions{Limit: time.Nanosecond}
		if w, found := witnessesOf(t, head, suspects, opts)[suspects[0].Fingerprint]; found {
			t.Errorf("with a mistake %s, got %+v", name, w)
		}
		if len(witnessesOf(t, head, suspects[:1], opts)) == 0 {
			t.Errorf("with a mistake %s, the program does not break the assertion at all", name)
		}
	}
}

func TestProgramThatNeverEndsIsNoWitness(t *testing.T) {
	head := tallyWith(t, "Return 𝔽(_length_)", "Return _length_")
	suspects := newSuspects(t, tallyWith(t), head, "return-type")
	for program, want := range map[string]int{`Text.size("");`: 1, `Text.size(""); while (1 == 1) {}`: 0} {
		suspects[0].Earlier = &outcome.Witness{Source: program}
		if found := witnessesOf(t, head, suspects, engine.WitnessOptions{Limit: time.Nanosecond}); len(found) != want {
			t.Errorf("%s gives %+v", program, found)
		}
	}
}

// Only a test, or an earlier witness, has the word that the step fails for.
var rareFault = sizeWith(`Assert: ToString(_text_) is not the string-concatenation of *"ab"* and *"racadabra"*.`)

func TestWitnessFromATest(t *testing.T) {
	tests := fstest.MapFS{"test/far/away.js": {Data: []byte("/*---\nesid: sec-text.size\n---*/\n" +
		`let word = "abracadabra"; let other = Text.repeat(word, 2); assert(Text.size(word) == 11, "it counts"); other;`)}}
	for _, name := range []string{"harness/assert.js", "harness/sta.js"} {
		data, err := fs.ReadFile(tally.Suite, name)
		if err != nil {
			t.Fatal(err)
		}
		tests[name] = &fstest.MapFile{Data: data}
	}
	head := tallyWith(t, rareFault...)
	suspects := newSuspects(t, tallyWith(t), head, "assertion")
	w := witnessesOf(t, head, suspects, engine.WitnessOptions{Suite: tests, Limit: patient})[suspects[0].Fingerprint]
	requireWitness(t, head, w, "Text.size, step 3", "does not hold")
	if strings.Contains(w.Source, "assert") || strings.Contains(w.Source, "repeat") {
		t.Errorf("the witness is %q", w.Source)
	}
	if _, err := engine.Witnesses(t.Context(), head, suspects, engine.WitnessOptions{Suite: fstest.MapFS{}}); err == nil {
		t.Error("a tree with no harness passed for a suite")
	}
}

func TestEarlierWitnessIsKeptHoweverShortTheTime(t *testing.T) {
	head := tallyWith(t, rareFault...)
	suspects := newSuspects(t, tallyWith(t), head, "assertion")
	suspects[0].Earlier = &outcome.Witness{Source: `Text.size("abracadabra");`}
	w := witnessesOf(t, head, suspects, engine.WitnessOptions{Limit: time.Nanosecond})[suspects[0].Fingerprint]
	requireWitness(t, head, w, "Text.size, step 3", "does not hold")
}

func TestWitnessInAProposal(t *testing.T) {
	library := tallyText(t, 1, nil)
	proposal := func(steps string) *extract.Spec {
		return spectest.Link(t, `<pre class="metadata">`+"\nstage: 1\n</pre>\n"+`<emu-clause id="sec-text.name" type="built-in function">
			<h1>Text.nameOf ( _value_ )</h1><emu-alg>`+"\n"+steps+"</emu-alg></emu-clause>", library)
	}
	const result = "1. Return Get(_value_, *\"name\"*).\n"
	base, head := proposal("1. If _value_ is not an Object, return *null*.\n"+result), proposal(result)
	suspects := newSuspects(t, base, head, "argument-type")
	found := witnessesOf(t, head, suspects, engine.WitnessOptions{Base: base, Limit: patient})
	requireWitness(t, head, found[suspects[0].Fingerprint], "Text.nameOf, step 1", "Get is given")
}

func TestWitnessSearchEnds(t *testing.T) {
	head := tallyWith(t, sizeWith("Let _unused_ be 1.", "Assert: _length_ &lt; 1000000000.")...)
	suspects := newSuspects(t, tallyWith(t), head, "unused-variable")
	total := -1
	witnessesOf(t, head, suspects, engine.WitnessOptions{Limit: brief, Progress: func(_, n int) { total = n }})
	if total != 1 {
		t.Errorf("it looked for %d witnesses, but only the assertion can have one", total)
	}
	ctx, cancel := context.WithCancel(t.Context())
	opts := engine.WitnessOptions{Limit: time.Hour, Progress: func(int, int) { cancel() }}
	if _, err := engine.Witnesses(ctx, head, suspects, opts); !errors.Is(err, context.Canceled) {
		t.Errorf("a search that is stopped ends with %v", err)
	}
}
