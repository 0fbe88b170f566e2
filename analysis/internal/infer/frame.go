package infer

import (
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A frame is a memory within the text: it knows the algorithm and the
// instruction, reads aliases and fields, and records what is demanded of values.
type frame struct {
	memory
	*journal

	fn   *function
	body *ir.Body
	exit *exit // of the algorithm, or of the closure

	instr ir.Instr
	under *Condition
	outer []binding // the aliases around the closure; nil in the algorithm itself
}

// A journal holds what a run leaves behind besides its summary. Its closures write to the same one.
type journal struct {
	goal          goal
	log           *Facts // nil unless the goal is forFacts
	budget        int
	memoryOfFacts *scratch

	decisions []decision
	reads     []read
	passes    []pass
	leads     leads
	ruledOut  []*types.Type // see summary
	probe     probe
	trace     *Trace
}

func (j *journal) observing() bool { return j.log != nil }

// record adds a fact to the journal. It allocates nothing if facts are not wanted.
func record[F any, P interface {
	*F
	Fact
}](j *journal, fact F) {
	if j.observing() {
		kept := P(roomFor[F](j.memoryOfFacts))
		*kept = fact
		kept.Where().Order = int32(len(j.log.All))
		j.log.All = append(j.log.All, kept)
	}
}

// recorded returns the number of facts so far, for rewind.
func (j *journal) recorded() int {
	if !j.observing() {
		return 0
	}
	return len(j.log.All)
}

func (j *journal) rewind(recorded int) {
	if j.observing() {
		j.log.All = j.log.All[:recorded]
	}
}

// at returns the site of an expression of the current instruction, or of the whole step if e is nil.
func (fr *frame) at(e ir.Expr) Site {
	site := Site{Step: fr.step, Instr: fr.instr, Under: fr.under, Reached: !fr.dead, InClosure: fr.outer != nil, AfterElision: fr.elided}
	if e != nil {
		site.Span = e.Place()
	}
	if site.Span.File == nil && fr.step != nil {
		site.Span = fr.step.Span
	}
	return site
}

// valueOf describes a symbol as it is now. Either argument may be nil.
func (fr *frame) valueOf(s *symbol, e ir.Expr) Value {
	if e = written(e); s == nil {
		return Value{Expr: e}
	}
	return Value{Expr: e, Type: fr.typeOf(s), Implicit: s.implicit, declared: s.declaredType, symbol: s, typings: fr.typings, step: fr.step}
}

// expect demands a type of s, the value of e. It returns the value as it is once
// the demand has been met, or an unknown one if it cannot be, so that one mistake
// has no consequences. The caller records the demand with what makes it.
func (fr *frame) expect(s *symbol, e ir.Expr, want *types.Type) (*symbol, Demand) {
	value := fr.valueOf(s, e)
	got, bad := value.Type, types.Misfit(value.Type, want)
	ofWrongKind := len(bad.Shapes())+len(bad.Nodes()) > 0 || bad.Has(types.AnyNode)
	if ofWrongKind && got.Has(types.Unknown) && fr.lenient(partlyUnknownFitsKind) {
		bad = types.Misfit(got.Apart(want), want)
	}
	demand := Demand{Site: fr.at(e), Value: value, Want: want, Misfit: bad}
	if bad.IsNever() {
		return s, demand
	}
	fitting := types.Meet(got.Without(types.Unknown), want).With(got.Bits() & types.Unknown)
	if fitting.IsNever() || got.Element() != nil && bad.Element() != nil {
		return fr.unknown(e), demand
	}
	fr.succeeded(s, fitting)
	return s, demand
}

// require is expect for an operand of a notation, which name names.
func (fr *frame) require(s *symbol, e ir.Expr, want *types.Type, name string) *symbol {
	fitted, demand := fr.expect(s, e, want)
	if !demand.proved() {
		record(fr.journal, Operand{Demand: demand, Of: name})
	}
	return fitted
}
