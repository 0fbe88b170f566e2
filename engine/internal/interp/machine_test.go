package interp_test

import (
	_ "embed"
	"errors"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

//go:embed testdata/machine.steps
var machineSteps string

// An onlooker does nothing, but has a machine run every step as it is written.
type onlooker struct{}

func (onlooker) Enter(*interp.Call)               {}
func (onlooker) Step(ir.Instr)                    {}
func (onlooker) Evaluated(ir.Expr, interp.Value)  {}
func (onlooker) Leave(*interp.Call, interp.Value) {}

func TestOperations(t *testing.T) {
	prog := spectest.Link(t, machineSteps).Program()
	for _, observer := range []interp.Observer{nil, onlooker{}} {
		m := interp.New(prog, interp.Options{Observer: observer, Limits: interp.Limits{Steps: 2_000_000, Depth: 500}})
		defer m.Close()
		m.Checkpoint()
		for _, c := range []struct {
			name string
			n    int64
			want string
		}{
			{"Quarters", 4, "a normal completion containing the mathematical value 0"},
			{"Quarters", 12, "a normal completion containing the mathematical value 103"},
			{"Quarters", 7, "a throw completion containing the mathematical value 7"},
			{"Quarters", 10, "a throw completion containing the mathematical value 5"},
			{"Insist", 3, "fault in Insist, step 1: “!” meets a throw completion"},
			{"Thirds", 7, "the mathematical value 7"},
			{"Product", 0, "*+0*𝔽"},
			{"Product", 3, "*-1.5*𝔽"},
			{"Grow", 2, "« the mathematical value 2, the mathematical value 1 »"},
			{"Capture", 5, "the mathematical value 5"},
			{"Keep", 2, "the mathematical value 32"},
			{"Lack", 1, "fault in Lack, step 2: a Record has no [[Weight]]"},
			{"Mix", 1, "fault in Mix, step 1: the step needs the same kind of number"},
			{"Idle", 0, "~unused~"},
			{"Idle", 1, "fault in Idle, step 3: the assertion does not hold"},
			{"Count", 2, "« the mathematical value 1, the mathematical value 2 »"},
			{"Count", 1, "« the mathematical value 1 »"},
			{"Spin", 0, "undecided in Spin, step 1: the run takes more than 2000000 steps"},
			{"Sink", 0, "undecided in Sink, step 1: calls are nested more than 500 deep"},
			{"Square", 3, "undecided in Square, step 1.a"},
			{"Double", 0, "undecided in Double, step 2.a: a List has too many elements"},
		} {
			var got string
			err := m.Run(t.Context(), func() { got = m.Describe(m.Call(c.name, interp.Integer(c.n))) })
			if f, ok := errors.AsType[*interp.RunError](err); ok {
				got = map[bool]string{true: "undecided", false: "fault"}[f.Undecided] + " in " + f.Site.String() + ": " + f.Message
			}
			if !strings.HasPrefix(got, c.want) {
				t.Errorf("%s(%d), observed: %t\n got %s\nwant %s", c.name, c.n, observer != nil, got, c.want)
			}
			m.Rewind()
		}
	}
}

func TestRewindUndoesEveryChange(t *testing.T) {
	m := interp.New(spectest.Link(t, machineSteps).Program(), interp.Options{})
	object, list, block := m.NewObject("Size"), m.NewList(interp.True), m.NewBlock(1, false)
	old, young := interp.String("old"), interp.String("young")
	m.SetEntry(object.Record(), old, m.NewRecord("").Record())
	m.Checkpoint()
	for range 2 {
		m.Set(object, "Size", interp.Null)
		m.Set(object, "Weight", interp.Null)
		m.RemoveEntry(object.Record(), old)
		m.SetEntry(object.Record(), young, m.NewRecord("").Record())
		m.Splice(list.List(), 0, 1, interp.False, interp.False)
		m.Writable(block)[0]++
		m.Rewind()
		keys := object.Record().Keys()
		if m.Get(object, "Size") != interp.Undefined || len(m.Fields(object.Record())) != 1 || len(keys) != 1 || keys[0] != old {
			t.Errorf("the object has the slots %v and the keys %v", m.Fields(object.Record()), keys)
		}
		if got := m.Describe(list); got != "« *true* »" || block.Bytes[0] != 0 {
			t.Errorf("the List is %s, and the block %v", got, block.Bytes)
		}
	}
}
