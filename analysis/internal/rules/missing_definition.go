package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() {
	register("missing-definition", "A syntax-directed operation applied to a production that does not define it.", checkDefinitions)
}

// manyForms is the number of productions without a case from which an operation is taken to be for only some nodes.
const manyForms = 32

func checkDefinitions(p *pass) {
	for d := range each[*infer.Dispatch](p) {
		if len(d.Node.Type.Nodes()) == 0 {
			through := p.analysis.ThroughField(d)
			if through == nil {
				p.cannotTell(&d.Site)
				continue
			}
			d = through
		}
		if len(d.Operation.Cases) > 0 && d.Reached {
			checkDispatch(p, p.withGuarded(p.withoutEnclosed(d)))
		}
	}
}

func checkDispatch(p *pass, d *infer.Dispatch) {
	if len(d.Missing) == 0 {
		return
	}
	about := suspicion{fact: d, claim: watched, unread: p.program.Incomplete}
	if d.Cases == 0 && !d.Node.Type.Has(types.Unknown) {
		about.claim = certain
	}
	p.suspect(about, func(s *suspicion) { explainMissing(s, d) })
}

func explainMissing(s *suspicion, d *infer.Dispatch) {
	gaps := s.gaps(d)
	s.out.Offending = d.Missing
	if s.out.Sweeping = len(d.Missing) >= manyForms; s.level == watched && !s.out.Sweeping {
		s.out.Gaps = gaps.words
	}
	s.say("%s is not defined for %s.", d.Expr.Name, gaps.String())
	s.remark(d.Operation.Header.Header, "%s is defined here.", d.Expr.Name)
	for _, form := range gaps.forms {
		s.remark(form.Span, "No case covers this production.")
	}
}

// BeyondGaps words a note anew, for only those of its gaps that are not among some old ones. The result has its conflicts.
func BeyondGaps(a *infer.Analysis, note *Diagnostic, old []string) *Diagnostic {
	doc := newDocument(a)
	doc.oldGaps = old
	for _, s := range judge(doc, a.Facts(note.Func)) {
		if s.out.Rule == note.Rule && s.out.Span == note.Span {
			s.word()
			s.out.Conflicts = s.conflicts()
			return &s.out
		}
	}
	return note
}

// withoutEnclosed returns a Dispatch that does not miss the productions which prose has processed as others.
func (d *document) withoutEnclosed(call *infer.Dispatch) *infer.Dispatch {
	if len(call.Missing) == 0 {
		return call
	}
	enclosed := d.enclosedForms()
	rest := *call
	rest.Missing = slices.DeleteFunc(slices.Clone(call.Missing), func(form string) bool { return enclosed[form] })
	return &rest
}

func enclosedForms(g *ir.Grammar) map[string]bool {
	forms := map[string]bool{}
	for _, definition := range g.Definitions() {
		for _, alt := range definition.Alternatives {
			if alt.Enclosure != nil {
				forms[alt.Form.Text] = true
			}
		}
	}
	return forms
}
