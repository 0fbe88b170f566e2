package rules

import "github.com/stepcheck/stepcheck/analysis/internal/infer"

func init() {
	register("duplicate-variable", "A second Let of an alias that is in scope.", checkDeclarations)
}

func checkDeclarations(p *pass) {
	for d := range each[*infer.Declaration](p) {
		switch {
		case d.Let != nil && d.Let.Quiet:
		case d.InScope:
			p.suspect(suspicion{fact: d, claim: certain, unread: inElseOfUnread(p.Body, d.Step)}, func(s *suspicion) {
				name := d.Var.Name
				s.say("%s is already declared: use “Set” to change it, or choose another name.", name)
				citeEarlier(s, d)
				if d.Let != nil {
					s.offerWord(d.Let.Span, "Let "+name+" be", "Set "+name+" to")
					s.offerWord(d.Let.Span, "let "+name+" be", "set "+name+" to")
				}
			})
		case d.Let != nil && d.HadValue && d.Earlier != nil:
			p.suspect(suspicion{fact: d, claim: noted}, func(s *suspicion) {
				s.say("%s may still have a value from an earlier block of steps.", d.Var.Name)
				citeEarlier(s, d)
			})
		}
	}
}

func citeEarlier(s *suspicion, d *infer.Declaration) {
	if d.Param != nil {
		s.remark(d.Param.Span, "%s is a parameter.", d.Var.Name)
	} else if d.Earlier != nil {
		s.remark(d.Earlier.Span, "Step %s declares it.", d.Earlier.Number)
	}
}
