package conform

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

func tally(command string, tests []*test, engine int) Tally {
	t, lacking := Tally{Command: command, Lacks: []Lack{}}, map[string][]string{}
	for _, test := range tests {
		switch r := test.results[engine]; {
		case r.passed():
			t.Passed++
		case r.failed():
			t.Failed++
		default:
			lacking[r.lack] = append(lacking[r.lack], test.path)
		}
	}
	for feature, paths := range lacking {
		t.Lacks = append(t.Lacks, Lack{feature, paths})
	}
	slices.SortFunc(t.Lacks, func(a, b Lack) int {
		return cmp.Or(cmp.Compare(len(b.Tests), len(a.Tests)), strings.Compare(a.Feature, b.Feature))
	})
	return t
}

func rejections(tests []*test) []Rejection {
	all := []Rejection{}
	for _, t := range tests {
		if len(t.results) > 1 && !slices.ContainsFunc(t.results, func(r result) bool { return r.lack != syntax }) {
			all = append(all, Rejection{t.path, t.program()})
		}
	}
	slices.SortStableFunc(all, func(a, b Rejection) int { return cmp.Compare(len(a.Program), len(b.Program)) })
	return all
}

// A suspect is a step, with the numbers of the tests that reach it.
type suspect struct{ failing, passing int }

// suspicion is about the share of them that fail. The one that is added keeps a single test from outweighing many.
func (s suspect) suspicion() float64 { return float64(s.failing) / float64(s.failing+s.passing+1) }

// sides returns a letter for each engine, by whether it fails a test, passes it or cannot run it.
func (t *test) sides() string {
	letters := make([]byte, len(t.results))
	for i, r := range t.results {
		switch {
		case r.failed():
			letters[i] = against
		case r.passed():
			letters[i] = with
		default:
			letters[i] = absent
		}
	}
	return string(letters)
}

const against, with, absent = 'F', 'P', '-'

// disagreements groups the tests that the same engines fail by the step that each reaches and that is most suspect.
func disagreements(tests []*test, engines []string) []Disagreement {
	bySides := map[string][]*test{}
	for _, t := range tests {
		if sides := t.sides(); strings.ContainsRune(sides, against) {
			bySides[sides] = append(bySides[sides], t)
		}
	}
	all := []Disagreement{}
	for _, sides := range slices.Sorted(maps.Keys(bySides)) {
		suspects, byStep := suspectsOf(tests, sides), map[string][]*test{}
		for _, t := range bySides[sides] {
			step := t.mostSuspect(suspects)
			byStep[step] = append(byStep[step], t)
		}
		for step, group := range byStep {
			all = append(all, disagreement(step, suspects[step], group, engines))
		}
	}
	order := []Verdict{MostEngines, OneEngine, Undecided}
	slices.SortStableFunc(all, func(a, b Disagreement) int {
		return cmp.Or(
			cmp.Compare(slices.Index(order, a.Verdict), slices.Index(order, b.Verdict)),
			cmp.Compare(suspect{b.Failing, b.Passing}.suspicion(), suspect{a.Failing, a.Passing}.suspicion()),
			strings.Compare(a.Step, b.Step))
	})
	return all
}

// suspectsOf counts, for each step, the tests that all the engines on one side fail, and those that all of them pass.
func suspectsOf(tests []*test, sides string) map[string]suspect {
	suspects := map[string]suspect{}
	for _, t := range tests {
		allFail, allPass := true, true
		for i, r := range t.results {
			if sides[i] == against {
				allFail, allPass = allFail && r.failed(), allPass && r.passed()
			}
		}
		for step := range t.steps {
			s := suspects[step]
			if allFail {
				s.failing++
			} else if allPass {
				s.passing++
			}
			suspects[step] = s
		}
	}
	return suspects
}

// mostSuspect returns one of the test's steps. Among equals, that is the first that it is there for.
func (t *test) mostSuspect(suspects map[string]suspect) string {
	return slices.MaxFunc(slices.Concat(t.aims, slices.Sorted(maps.Keys(t.steps))), func(a, b string) int {
		return cmp.Compare(suspects[a].suspicion(), suspects[b].suspicion())
	})
}

func disagreement(step string, s suspect, tests []*test, engines []string) Disagreement {
	slices.SortStableFunc(tests, func(a, b *test) int { return cmp.Compare(len(a.program()), len(b.program())) })
	d := Disagreement{Step: step, Failing: s.failing, Passing: s.passing, Program: tests[0].program(), With: []string{}}
	if span := tests[0].steps[step]; span.File != nil {
		d.File, d.Library, d.Line = span.File.Name, span.File.Library, span.File.Position(span.Start).Line
	}
	for i, r := range tests[0].results {
		if r.failed() {
			d.Against = append(d.Against, engines[i])
		} else if r.passed() {
			d.With = append(d.With, engines[i])
		}
	}
	for _, t := range tests {
		for _, r := range t.results {
			if r.failed() {
				d.Failures = append(d.Failures, r.failure)
			}
		}
	}
	switch against, with := len(d.Against), len(d.With); {
	case against == 1 && with > 0:
		d.Verdict = OneEngine
	case against > 1 && against > with:
		d.Verdict = MostEngines
	default:
		d.Verdict = Undecided
	}
	return d
}
