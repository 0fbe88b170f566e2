package page

import (
	"cmp"
	"context"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/source"
	"github.com/stepcheck/stepcheck/internal/web"
)

// Versions are what a report is about.
type Versions struct {
	// Head is nil if a change touches no file of the specification.
	Head *extract.Spec
	// Result is the analysis of Head. If it is nil, Head is analysed again.
	Result *analysis.Result
	// Base is nil for a check, and for a comparison with nothing.
	Base *extract.Spec
}

// WriteReport writes the page of a check or of a comparison. Of the options, it heeds Notes and Behaviour.
func WriteReport(ctx context.Context, w io.Writer, v Versions, r *analysis.Report, opts report.Options) error {
	p, err := newPage(ctx, "Check", v.Head, v.Result)
	if err != nil {
		return err
	}
	if r.Comparison {
		p.kind = "Changes"
		p.compareWith(v.Base)
	}
	for _, f := range r.Findings {
		if opts.Notes || f.Severity != analysis.Note {
			p.addFinding(f)
		}
	}
	for _, f := range r.Fixed {
		if opts.Notes || f.Severity != analysis.Note {
			p.attach(&card{tone: good, label: "fixed", detail: f.Rule, message: stepName(f.Algorithm, f.Step) + ": " + f.Message}, nil)
		}
	}
	for _, stale := range r.StaleIgnores {
		at := lineName(outcome.Place{File: stale.File, Line: stale.Line})
		p.attach(&card{tone: neutral, label: "configuration", detail: at, message: stale.Message}, nil)
	}
	p.overview.sentences = append(p.overview.sentences, report.Summary(r, opts))
	p.addBehaviour(opts.Behaviour)
	return p.write(w)
}

func stepName(algorithm, number string) string {
	if number == "" {
		return algorithm
	}
	return algorithm + ", step " + number
}

func (p *page) addFinding(f analysis.Finding) {
	at := outcome.Place{File: f.File, Line: f.Line}
	c := &card{tone: tone(f.Severity), label: string(f.Severity), detail: f.Rule, message: f.Message}
	c.where = stepName(cmp.Or(f.Algorithm, f.Clause, f.File), f.Step)
	p.list(c, "finding-"+f.Fingerprint)
	phrase := p.column(at, f.Column).To(p.column(outcome.Place{File: f.File, Line: f.EndLine}, f.EndColumn))
	pl := p.places.at(phrase).block()
	if pl != nil {
		p.mark(pl, phrase, "flagged "+string(c.tone))
	}
	p.attach(c, pl)

	var w web.Writer
	p.writeExplanation(&w, f, pl)
	p.writeFix(&w, f.File, f.Fix)
	p.writeWitness(&w, f)
	p.writeRelated(&w, f, c)
	w.Element("div", lineName(at)+" · fingerprint "+f.Fingerprint, "class", "card-foot")
	c.more = w.HTML()
}

// column returns the empty span before a column of a line.
func (p *page) column(at outcome.Place, column int) source.Span {
	line := p.places.line(at)
	rest := line.Text()
	for ; column > 1 && rest != ""; column-- {
		_, size := utf8.DecodeRuneInString(rest)
		rest = rest[size:]
	}
	return line.Slice(line.End-int32(len(rest)), line.End-int32(len(rest)))
}

func (p *page) writeExplanation(w *web.Writer, f analysis.Finding, own *place) {
	if len(f.Explanation) == 0 {
		return
	}
	w.Open("ul")
	for _, remark := range f.Explanation {
		w.Open("li")
		p.writeRemark(w, remark, own)
		w.Close("li")
	}
	w.Close("ul")
}

// writeRemark writes a line of an explanation, with a link to its place unless that is the finding's own.
func (p *page) writeRemark(w *web.Writer, remark analysis.Remark, own *place) {
	at := outcome.Place{File: remark.File, Line: remark.Line, Library: remark.Library}
	pl := p.cited(at)
	if remark.File == "" || pl != nil && pl == own {
		w.Write(web.Notation(remark.Message))
		return
	}
	to := p.reference(at)
	if fn := pl.algorithm(); fn != nil && fn == own.algorithm() && pl.step.Number != "" {
		to.text = "Step " + pl.step.Number
	}
	if rest, startsWithIt := strings.CutPrefix(remark.Message, to.text+" "); startsWithIt {
		to.write(w)
		w.Write(" " + web.Notation(rest))
		return
	}
	w.Write(web.Notation(remark.Message) + ` <span class="source">`)
	to.write(w)
	w.Close("span")
}

// writeFix shows the line as it is to be written, with what differs picked out.
func (p *page) writeFix(w *web.Writer, file string, fix *analysis.Fix) {
	if fix == nil {
		return
	}
	was := []rune(strings.TrimSpace(p.places.line(outcome.Place{File: file, Line: fix.Line}).Text()))
	now := []rune(strings.TrimSpace(fix.Replacement))
	var start, tail int
	for start < min(len(was), len(now)) && was[start] == now[start] {
		start++
	}
	for start+tail < min(len(was), len(now)) && was[len(was)-1-tail] == now[len(now)-1-tail] {
		tail++
	}
	w.Element("div", "Fix, on line "+strconv.Itoa(fix.Line), "class", "card-part")
	w.Open("pre", "class", "fix")
	w.Text(string(now[:start]))
	if start+tail < len(now) {
		w.Element("ins", string(now[start:len(now)-tail]))
	}
	w.Text(string(now[len(now)-tail:]))
	w.Close("pre")
}

func (p *page) writeWitness(w *web.Writer, f analysis.Finding) {
	witness := f.Witness
	if witness == nil {
		return
	}
	kind := "program"
	if witness.Module {
		kind = "module"
	}
	w.Element("div", "Witness", "class", "card-part")
	w.Open("div")
	w.Text("This " + kind + " goes wrong at ")
	if witness.File == f.File && witness.Line == f.Line && witness.Library == "" {
		w.Text("this step")
	} else {
		p.reference(witness.Place).write(w)
	}
	w.Write(web.Notation(": " + witness.Message + "."))
	w.Close("div")
	w.Element("pre", strings.TrimRight(witness.Source, "\n"), "class", "witness")
	w.Element("div", "To step through it: stepcheck debug --witness "+f.Fingerprint, "class", "card-foot")
}

// writeRelated lists the other steps that a finding's cause breaks, and leads back from each.
func (p *page) writeRelated(w *web.Writer, f analysis.Finding, cause *card) {
	if len(f.Related) == 0 {
		return
	}
	heading := "Also affects"
	if f.Inferred {
		heading = "Affects"
	}
	w.Element("div", heading, "class", "card-part")
	w.Open("ul")
	for _, r := range f.Related {
		var back web.Writer
		back.Write(`<div>The cause is at `)
		entry{cause.where, "#" + cause.id}.write(&back)
		back.Write(".</div>")
		p.writeFix(&back, r.File, r.Fix)
		c := &card{id: p.ids.take("finding-" + r.Fingerprint), tone: neutral, label: "affected", detail: f.Rule, message: r.Message}
		c.more = back.HTML()
		p.attach(c, p.cited(outcome.Place{File: r.File, Line: r.Line}))
		w.Open("li")
		entry{stepName(cmp.Or(r.Algorithm, r.File), r.Step), "#" + c.id}.write(w)
		w.Close("li")
	}
	w.Close("ul")
}
