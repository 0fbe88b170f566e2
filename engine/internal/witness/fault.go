package witness

import (
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// A Fault is one way in which a run went wrong: a line that `run --check-types` prints.
type Fault struct {
	Message string
	Site    interp.Site
}

// faultsOf returns those of a run, in the order in which they came. A run that is stopped by its budget of steps
// has none: a value outside its type does not end it, and whoever tried it would wait for minutes.
func faultsOf(end host.Ending) []Fault {
	if end.Kind == host.Undecided && strings.HasPrefix(end.Message, "the run takes more than ") {
		return nil
	}
	var faults []Fault
	for _, v := range end.Violations {
		faults = append(faults, Fault{v.Message, v.Step})
	}
	if end.Kind == host.Faulted {
		faults = append(faults, Fault{end.Message, end.Step})
	}
	return faults
}

var declaredAt = regexp.MustCompile(`declared at line \d+`)

// isLike reports whether two versions go wrong alike, though their steps may have moved.
func (f Fault) isLike(other Fault) bool {
	return f.Site.Func != nil && other.Site.Func != nil && f.Site.Func.Title == other.Site.Func.Title &&
		declaredAt.ReplaceAllString(f.Message, "") == declaredAt.ReplaceAllString(other.Message, "")
}

func (f Fault) involvesCompletion() bool {
	return strings.Contains(f.Message, " completion containing ")
}

// A symptom is a set of the sorts of fault.
type symptom uint16

const (
	abruptAfterMark symptom = 1 << iota
	falseAssertion
	noValue
	badArgument
	badResult
	badField
	noField
	noDefinition
	badOperand

	anySymptom = badOperand<<1 - 1
)

// symptoms tells the sorts apart by the words of the interpreter. The first that matches counts.
var symptoms = []struct {
	symptom
	words *regexp.Regexp
}{
	{abruptAfterMark, regexp.MustCompile(`^“!” meets `)},
	{falseAssertion, regexp.MustCompile(`^the (assertion does not hold|step is reached|step asserts )`)},
	{noValue, regexp.MustCompile(`^the step uses an alias that has no value`)},
	{badOperand, regexp.MustCompile(`^the step needs `)},
	{badField, regexp.MustCompile(`^\[\[[^\]]*\]\] is set to `)},
	{badResult, regexp.MustCompile(`^[^"]* returns `)},
	{badArgument, regexp.MustCompile(`^[^"]* is given `)},
	{noField, regexp.MustCompile(` has no \[\[[^\]]*\]\]$`)},
	{noDefinition, regexp.MustCompile(` has no (case for |\S+ method$)`)},
}

func (f Fault) symptom() symptom {
	for _, s := range symptoms {
		if s.words.MatchString(f.Message) {
			return s.symptom
		}
	}
	return badOperand
}
