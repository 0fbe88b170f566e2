package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() { register("argument-type", "An argument outside its parameter's type.", checkArguments) }

func checkArguments(p *pass) {
	checkClosureArguments(p)
	for arg := range each[*infer.Argument](p) {
		if p.misfits(&arg.Demand) {
			p.suspectMisfit(arg, &arg.Demand, func(s *suspicion, bad *types.Type) {
				s.say("%s, but %s expects %s for _%s_.", s.is(bad), arg.Callee.Name, s.wanted(arg.Param.Type), arg.Param.Name)
				s.trace(bad)
				s.remark(arg.Param.Span, "%s declares _%s_.", arg.Callee.Name, arg.Param.Name)
				s.offerConversion(arg.Value.Expr, bad, arg.Want)
				s.habit = []string{"argument", arg.Callee.Name}
				s.explainSwap(arg)
			})
		}
	}
	for receiver := range each[*infer.Receiver](p) {
		if p.misfits(&receiver.Demand) {
			p.suspectMisfit(receiver, &receiver.Demand, func(s *suspicion, bad *types.Type) {
				s.say("%s, but %s applies to %s.", s.is(bad), receiver.Name, describe(receiver.Want))
				s.trace(bad)
			})
		}
	}
}
