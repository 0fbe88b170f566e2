package match

import (
	"fmt"
	"hash/maphash"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// marked matches a diagnostic, {E offending,parts|phrase}. Its letter is E, W or N
// for a severity, R for a note that can regress, or O for an opaque phrase.
var marked = regexp.MustCompile(`\{([EWNRO]) ?([^|]*)\|([^}]*)\}`)

// sketch builds a version from lines: "# id Name" starts an algorithm, and any
// other is a step. It counts the bodies that are compiled.
func sketch(text string, compiled *int) *Version {
	file := &source.File{Name: "spec.html", Text: marked.ReplaceAllString(text, "$3")}
	var (
		program     ir.Program
		diagnostics []rules.Diagnostic
		f           *ir.Func
		body        *ir.Body
	)
	for i, line := range strings.Split(text, "\n") {
		span := file.Line(i + 1)
		if head := strings.Fields(line); len(head) == 0 {
			continue
		} else if head[0] == "#" {
			own := &ir.Body{}
			f, body = &ir.Func{Name: head[2], Clause: &ir.Clause{ID: head[1]}, Header: span}, own
			f.Compile = func(*ir.Edit) *ir.Body { *compiled++; return own }
			program.Funcs = append(program.Funcs, f)
			continue
		}
		step := &ir.Step{Number: strconv.Itoa(len(body.Steps) + 1), Span: span}
		body.Steps = append(body.Steps, step)
		f.Source = body.Steps[0].Span.To(span)
		f.Digest = maphash.String(seed, f.Name+f.Source.Text())
		for _, m := range marked.FindAllStringSubmatchIndex(line, -1) {
			start := span.Start + int32(len(marked.ReplaceAllString(line[:m[0]], "$3")))
			phrase := source.Span{File: file, Start: start, End: start + int32(m[7]-m[6])}
			kind := line[m[2]]
			if kind == 'O' {
				step.Opaque = append(step.Opaque, phrase)
				continue
			}
			diagnostics = append(diagnostics, rules.Diagnostic{
				Rule: "argument-type", Func: f, Step: step, Span: phrase, Regression: kind == 'R',
				Severity:  map[byte]rules.Severity{'E': rules.Error, 'W': rules.Warning}[kind],
				Offending: strings.FieldsFunc(line[m[4]:m[5]], func(r rune) bool { return r == ',' }),
			})
		}
	}
	return NewVersion(&program, diagnostics)
}

func version(text string) *Version { return sketch(text, new(int)) }

const (
	header = "# sec-pick Pick\nLet _n_ be Count(_w_).\n"
	faulty = "Let _key_ be ! Label({W undefined|_n_}).\n"
	ending = "If _key_ is empty, throw a *TypeError* exception.\nReturn the List of _key_ and _w_.\n"
	other  = "# sec-show Show\nPerform Draw(_w_, *true*).\nReturn ~unused~.\n"
	old    = header + faulty + ending + other
)

// edit applies pairs of old and new text, each of which must be there.
func edit(text string, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			panic("no " + pair[0])
		}
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

// harmless holds changes to old that bring in no mistake.
var harmless = map[string]string{
	"nothing":              old,
	"inserted steps":       edit(old, faulty, "NOTE: Here it comes.\nLet _other_ be ! Label(_w_).\n"+faulty),
	"renamed aliases":      edit(old, "_n_", "_size_", "_key_", "_k_", "_w_", "_widget_"),
	"renamed callee":       edit(old, "Label", "Caption"),
	"renamed algorithm":    edit(old, " Pick", " Choose"),
	"renamed clause":       edit(old, "sec-pick", "sec-x"),
	"moved clause":         other + header + faulty + ending,
	"moved step":           header + ending + faulty + other,
	"entities and markup":  edit(old, "! Label(", "&excl;&nbsp;<emu-meta>Label</emu-meta><del>Of</del>("),
	"reworded step":        edit(old, "Let _key_ be !", "If _w_ is open, set _key_ to ?"),
	"moved to a new one":   header + "Let _key_ be KeyOf(_n_).\n" + ending + other + "# sec-key KeyOf\n" + faulty + "Return _key_.",
	"moved to another one": header + ending + other + faulty,
}

func TestCompare(t *testing.T) {
	type test struct{ base, head, want string }
	twins := header + faulty + edit(faulty, "_key_", "_b_", "_n_", "_m_") + ending
	tests := map[string]test{
		"all renamed at once": {old, edit(old, "sec-pick Pick", "sec-x Choose", "Label", "Caption", "Count", "Size", "_n_", "_i_"), ""},
		"moved and reworded":  {old, header + "Return KeyOf(_n_).\n" + other + "# sec-key KeyOf\nLet _s_ be ? Label({W undefined|_i_}).", ""},
		"split in two": {
			header + "If Big(_w_) is *true*, return Label({W undefined|_n_}).\n",
			header + "If Big(_w_) is *true*, then\nReturn Label({W undefined|_n_}).\n", "",
		},
		"unmasked by a fix": {
			header + faulty + "Perform Draw(_n_).\n",
			header + "Let _key_ be ! Label(_w_).\nPerform Draw({W undefined|_n_}).\n", "",
		},
		"fewer offending types": {edit(old, "undefined", "null,undefined"), old, ""},
		"renamed enum": {
			edit(old, "undefined", "~unused~"), edit(old, "undefined", "~unused~", "~unused~", "~void~"), "",
		},
		"another enum":         {edit(old, "undefined", "~unused~"), edit(old, "undefined", "~void~") + "Return ~void~.", "new Pick 2"},
		"a new offending type": {old, edit(old, "undefined", "null,undefined"), "new Pick 2"},
		"a note got sure":      {edit(old, "{W", "{N"), old, "new Pick 2"},
		"a warning got sure":   {old, edit(old, "{W", "{E"), "new Pick 2"},
		"only a note is left":  {old, edit(old, "{W", "{R"), "fixed Pick 2"},
		"fixed":                {old, edit(old, "{W undefined|_n_}", "_w_"), "fixed Pick 2"},
		"deleted algorithm":    {old, other, "fixed Pick 2"},
		"a copy after":         {old, edit(old, faulty, faulty+faulty), "new Pick 3"},
		"a copy before":        {old, edit(old, "Pick\n", "Pick\n"+faulty), "new Pick 1"},
		"a near copy before":   {old, edit(old, faulty, edit(faulty, "_key_", "_b_")+faulty), "new Pick 2"},
		"a copy elsewhere":     {old, old + faulty, "new Show 3"},
		"a copied algorithm":   {old, edit(header, "sec-pick Pick", "sec-x Choose") + faulty + ending + old, "new Choose 2"},
		"a second in the step": {old, edit(old, "! Label(", "! Label({W undefined|_w_}) + Label("), "new Pick 2"},
		"the other argument": {
			header + "Perform Draw({E|_n_}, _w_).", header + "Perform Draw(_n_, {E|_w_}).", "new Pick 2, fixed Pick 2",
		},
		"fixed here and made there": {
			old, edit(old, "{W undefined|_n_}", "F(_n_)") + faulty, "new Show 3, fixed Pick 2",
		},
		"one twin fixed, the other broken": {
			edit(twins, "{W undefined|_m_}", "_m_"), edit(twins, "{W undefined|_n_}", "_n_"), "new Pick 3, fixed Pick 2",
		},
		"a twin deleted": {twins, edit(twins, faulty, ""), "fixed Pick 2"},
		"regression":     {edit(old, "{W undefined|_n_}", "_n_"), edit(old, "{W", "{R"), "regressed Pick 2"},
		"no regression in a new step": {
			header + ending, header + edit(faulty, "{W", "{R") + ending, "new Pick 2",
		},
		"no regression in what was not checked": {edit(old, "{W", "{O"), edit(old, "{W", "{R"), "new Pick 2"},
		"old opaque phrases": {
			header + "Sort {O|_w_ as Best(_n_) likes}.\n" + other,
			header + other + "Order {O|_x_ as Finest(_m_) likes}.\n", "",
		},
		"new opaque phrases": {
			header + "Sort {O|_w_ nicely}.\n", header + "Fold {O|_n_ nicely}.\nSort {O|_w_ nicely}.\n{O|Rest}.", "opaque _n_ nicely, opaque Rest",
		},
	}
	for name, head := range harmless {
		tests[name] = test{old, head, ""}
		tests[name+", undone"] = test{head, old, ""}
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			head := version(test.head)
			out := Compare(version(test.base), head, plainOracle{})
			var got []string
			for _, s := range out.New {
				verb := map[bool]string{false: "new", true: "regressed"}[out.Regressed[s]]
				got = append(got, fmt.Sprint(verb, " ", s.Func.Name, " ", s.Step.Number))
			}
			for _, s := range out.Fixed {
				got = append(got, fmt.Sprint("fixed ", s.Func.Name, " ", s.Step.Number))
			}
			for _, span := range out.Opaque {
				got = append(got, "opaque "+span.Text())
			}
			if got := strings.Join(got, ", "); got != test.want || len(out.New)+len(out.Standing) != len(head.Sites) {
				t.Errorf("got %q with %d standing, want %q", got, len(out.Standing), test.want)
			}
		})
	}
}

func names(text string) [][]string {
	v := version(text)
	var all [][]string
	for _, s := range v.Sites {
		all = append(all, v.Names(s))
	}
	return all
}

func share(a, b []string) bool {
	return slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) })
}

func TestNamesOutlastHarmlessChanges(t *testing.T) {
	before := names(old)[0]
	for change, text := range harmless {
		after := names(text)[0]
		keepsFingerprint := !slices.Contains([]string{
			"renamed callee", "renamed clause", "reworded step", "moved to a new one", "moved to another one",
		}, change)
		if !share(before, after) || keepsFingerprint && before[0] != after[0] {
			t.Errorf("%s: %v became %v", change, before, after)
		}
	}
}

func TestTwinsKeepTheirOwnNames(t *testing.T) {
	twin := edit(faulty, "_key_", "_b_", "_n_", "_m_")
	all := names(header + faulty + twin + faulty + other + faulty)
	if flat := slices.Sorted(slices.Values(slices.Concat(all...))); len(slices.Compact(slices.Clone(flat))) != len(flat) {
		t.Errorf("a name is used twice: %v", all)
	}
	both, survivor := names(header+faulty+twin), names(header + twin)[0]
	if share(both[0], survivor) || !share(both[1], survivor) {
		t.Errorf("of %v, the second became %v", both, survivor)
	}
}

// Other people's configuration files and review comments hold these.
func TestNamesNeverChange(t *testing.T) {
	want := []string{"75c30400b3384f50", "a3d85268fa189175", "728d47ee5204537e", "e1c968ede79adce7", "f636914ce0cc17e4"}
	if diff := cmp.Diff(want, names(old)[0]); diff != "" {
		t.Error(diff)
	}
}

func TestUnchangedAlgorithmsAreNotCompiled(t *testing.T) {
	const opaque = "# sec-sort Sort\nSort {O|_w_ nicely}.\nReturn _w_.\n"
	var compiled int
	base, head := version(old+opaque), sketch(edit(old, "Count", "Size")+opaque, &compiled)
	Compare(base, head, plainOracle{})
	var total Tally
	for _, tally := range head.Tallies(nil) {
		total.Steps += tally.Steps
		total.Compiled += tally.Compiled
	}
	if compiled != 1 || total.Steps != 8 || total.Compiled != 7 {
		t.Errorf("compiled %d algorithms, and counted %+v", compiled, total)
	}
}

func TestHugeAlgorithm(t *testing.T) {
	var steps strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&steps, "Perform Draw({E|_n_}, %d).\n", i)
	}
	base := header + steps.String()
	for name, head := range map[string]string{
		"an inserted step": header + "NOTE: Long.\n" + steps.String(),
		"renamed aliases":  edit(base, "_n_", "_m_"),
	} {
		if out := Compare(version(base), version(head), plainOracle{}); len(out.New)+len(out.Fixed) > 0 {
			t.Errorf("%s: %d new, %d fixed", name, len(out.New), len(out.Fixed))
		}
	}
}

type plainOracle struct{}

func (plainOracle) Unaffected(*ir.Func) bool                { return false }
func (plainOracle) Assumed(*ir.Func, *ir.Step, string) bool { return false }
