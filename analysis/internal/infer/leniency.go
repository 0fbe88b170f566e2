package infer

// A Leniency is a place where inference gives the text the benefit of the doubt, and
// so gives up soundness. It changes types, where an exemption changes only a severity.
// A test switches each off, and requires a fixture to fail.
type Leniency struct {
	Name   string
	Reason string
	Needed string // a real step that is wrongly reported without it
}

// Leniencies lists them all.
var Leniencies []*Leniency

func leniency(name, reason, needed string) *Leniency {
	l := &Leniency{name, reason, needed}
	Leniencies = append(Leniencies, l)
	return l
}

func (a *Analysis) lenient(l *Leniency) bool { return !a.SwitchedOff(l.Name) }

var (
	enumNeedsAStep = leniency("enum-needs-a-step",
		"A header may list an enum beside its other results for a few callers. It counts only if a step is seen to return it.",
		"IteratorBindingInitialization of SingleNameBinding, step 5.b.ii")
	listTestIsForAnyList = leniency("list-test-is-for-any-list",
		"Beside values that are no Lists, a test for a List of something is a test for any List.",
		"ParseScript step 4, in the 2021 edition")
	anyNodeGivesUnknown = leniency("any-node-gives-unknown",
		"An operation with no declared result gives an unknown value for a node of unknown kind, not what any of its cases may.",
		"ToPrimitive step 1, in the 2021 edition")
	closureSetsCapture = leniency("closure-sets-capture",
		"Some authors mean a closure's Set of a captured alias to be seen outside it.",
		"CreateDateTimeFormat step 12, in ECMA-402")
	unfinishedLoop = leniency("unfinished-loop",
		"An alias that a loop assigns may have that value at its head, even if a mistake keeps the body from being seen to end.",
		"the test of any loop over an iterator, once a step in its body is wrong")
	wordsSayMore = leniency("words-say-more",
		"A parameter whose description says more than its type may be of any narrower kind.",
		"PartitionNumberPattern step 5.a.ii, in ECMA-402")
	partlyUnknownFitsKind = leniency("partly-unknown-fits-kind",
		"A Record, object or Parse Node that is partly unknown may well be of the narrower kind that is wanted.",
		"CreateTemporalZonedDateTime step 3, in Temporal")
)
