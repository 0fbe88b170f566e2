package page

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/web"
)

// WriteTests writes the page of a run of tests. The report must have its Reach.
func WriteTests(ctx context.Context, w io.Writer, spec *extract.Spec, r *engine.TestReport) error {
	p, err := newPage(ctx, "Tests", spec, nil)
	if err != nil {
		return err
	}
	p.addCoverage(r.Reach)
	byOutcome := map[engine.Outcome][]result{}
	for _, t := range r.Tests {
		if t.Mode != "" {
			t.Path += " (" + t.Mode + ")"
		}
		byOutcome[t.Outcome] = append(byOutcome[t.Outcome], result{t.Path, t.Message, placeOf(t.Event)})
	}
	p.addResults(bad, "failed", byOutcome[engine.Fail])
	p.addResults(doubtful, "undecided", byOutcome[engine.Undecided])
	for _, v := range r.Violations {
		p.addRemark(&card{tone: bad, label: "outside its type", message: v.Message}, placeOf(v))
	}
	tally := func(o engine.Outcome) string { return number(len(byOutcome[o])) }
	p.overview.sentences = []string{
		fmt.Sprintf("%s of %s passed: %s failed, %s undecided, %s skipped.", tally(engine.Pass), count(len(r.Tests), "test"),
			tally(engine.Fail), tally(engine.Undecided), tally(engine.Skipped)),
		fmt.Sprintf("They reached %s of %s (%.1f%%).", number(r.Stats.StepsCovered), count(r.Stats.Steps, "step"),
			100*float64(r.Stats.StepsCovered)/float64(max(r.Stats.Steps, 1))),
	}
	return p.write(w)
}

func placeOf(e engine.Event) outcome.Place {
	return outcome.Place{File: e.File, Line: e.Line, Library: e.Library, Step: e.Step}
}

// addBehaviour adds what a suite has shown of a change, if one was run.
func (p *page) addBehaviour(b *outcome.Behaviour) {
	if b == nil {
		return
	}
	var stop, start, other []result
	for _, t := range b.Changed {
		switch r := (result{t.Path, t.Message, t.Place}); {
		case t.Stops():
			stop = append(stop, r)
		case t.Starts():
			start = append(start, r)
		default:
			other = append(other, r)
		}
	}
	p.addResults(bad, "stopped passing", stop)
	p.addResults(good, "started passing", start)
	p.addResults(neutral, "ended otherwise, and passed on neither version", other)
	for _, at := range b.Untested {
		if pl := p.cited(at); pl != nil && pl.step != nil {
			unfold(pl.section)
			pl.tags = append(pl.tags, tag{"untested", "no test reaches this"})
		} else {
			p.addRemark(&card{tone: neutral, label: "no test reaches this"}, at)
		}
	}
	p.addGenerated(b)
	for _, change := range b.NotExecuted {
		p.addRemark(&card{tone: doubtful, label: "not executed", message: "Its effect is not known: " + change.Reason + "."}, change.Place)
	}
	sentence := fmt.Sprintf("%s reached what changed, and %s ended otherwise than before.", count(b.TestsRun, "test"), number(len(b.Changed)))
	if n := len(b.Untested); n > 0 {
		sentence += " No test reaches " + count(n, "new or changed step") + "."
	}
	if n := len(b.NotExecuted); n > 0 {
		sentence += " The effect of " + count(n, "change") + " is not known."
	}
	p.overview.sentences = append(p.overview.sentences, sentence)
}

// addGenerated shows the programs that stepcheck has made, each at its step.
func (p *page) addGenerated(b *outcome.Behaviour) {
	listing := func(text string) web.HTML {
		var w web.Writer
		w.Element("pre", text, "class", "witness")
		return w.HTML()
	}
	asItIs := func(text string) string { return text }
	for _, d := range b.Differences {
		c := &card{tone: doubtful, label: "a program's result changes", more: listing(d.Listing() + "\n// " + d.Contrast(asItIs, asItIs))}
		p.addRemark(c, d.Place)
	}
	for _, t := range b.Generated {
		if len(t.Steps) > 0 {
			p.addRemark(&card{tone: neutral, label: "a generated test", more: listing(t.Listing())}, t.Steps[0])
		}
	}
}

// A result is how one test ended, and where.
type result struct {
	test, message string
	at            outcome.Place
}

// maxResults bounds the tests that are named at one place. JSON has them all.
const maxResults = 50

// addResults puts tests that ended alike at their places, with a card for each place.
func (p *page) addResults(t tone, ending string, results []result) {
	var order []outcome.Place
	groups := map[outcome.Place][]result{}
	for _, r := range results {
		if groups[r.at] == nil {
			order = append(order, r.at)
		}
		groups[r.at] = append(groups[r.at], r)
	}
	for _, at := range order {
		group := groups[at]
		c := &card{tone: t, label: count(len(group), "test") + " " + ending, more: resultList(group)}
		if at.File != "" && at.Step == "" {
			c.detail = "about this clause"
		}
		p.addRemark(c, at)
	}
}

func resultList(results []result) web.HTML {
	const unfolded = 3
	var w web.Writer
	w.Open("ul", "class", "tests")
	for i, r := range results[:min(len(results), maxResults)] {
		if i == unfolded {
			w.Close("ul")
			w.Open("details")
			w.Element("summary", number(len(results)-unfolded)+" more")
			w.Open("ul", "class", "tests")
		}
		w.Open("li")
		w.Element("code", r.test)
		w.Element("div", r.message)
		w.Close("li")
	}
	if more := len(results) - maxResults; more > 0 {
		w.Element("li", "And "+number(more)+" more, which --format json lists.")
	}
	if w.Close("ul"); len(results) > unfolded {
		w.Close("details")
	}
	return w.HTML()
}

// addRemark puts a card at a line, and lists it.
func (p *page) addRemark(c *card, at outcome.Place) {
	pl := p.cited(at)
	switch {
	case pl != nil:
		c.where = placeName(pl)
	case at.File != "":
		c.where, c.detail = lineName(at), lineName(at)
	default:
		c.where = "At no step"
	}
	p.attach(p.list(c, "result-"+strconv.Itoa(len(p.cards)+1)), pl)
}
