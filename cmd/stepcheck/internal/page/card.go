package page

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/web"
)

// A tone is the class of what is bad, doubtful, neutral or good. Words always say so too.
type tone string

const (
	bad      tone = "error"
	doubtful tone = "warning"
	neutral  tone = "note"
	good     tone = "good"
)

// A card is what the page says of one place.
type card struct {
	id      string
	tone    tone
	label   string // "error", "2 tests fail"
	detail  string // a rule
	where   string // the place as a reader names it
	message string // in ecmarkup's notation
	more    web.HTML
}

// attach puts a card at a place, or in the overview if that is nil.
func (p *page) attach(c *card, pl *place) {
	if pl == nil {
		p.overview.cards = append(p.overview.cards, c)
		return
	}
	unfold(pl.section)
	pl = pl.holder()
	pl.cards = append(pl.cards, c)
}

// unfold shows a section in which there is something to see.
func unfold(s *section) {
	if !s.isUnfolded() {
		s.role = affected
	}
}

// list gives a card an id, and has the sidebar lead to it.
func (p *page) list(c *card, id string) *card {
	c.id, p.cards = p.ids.take(id), append(p.cards, c)
	return c
}

func (p *page) writeCards(w *web.Writer, cards []*card) {
	for _, c := range cards {
		w.Open("div", "id", c.id, "class", "card "+string(c.tone), "role", "note")
		w.Open("div", "class", "card-head")
		if c.id == "" {
			w.Element("b", c.label)
		} else {
			w.Element("a", c.label, "href", "#"+c.id)
		}
		w.Write(" ")
		w.Element("span", c.detail)
		w.Close("div")
		if c.message != "" {
			w.Wrap("div", web.Notation(c.message), "class", "message")
		}
		w.Write(c.more)
		w.Close("div")
	}
}

// reference returns a link to a line, in the words by which a reader knows it. The place that it leads to comes onto the page.
func (p *page) reference(at outcome.Place) entry {
	pl := refer(p.cited(at))
	if pl == nil {
		return entry{text: lineName(at)}
	}
	return entry{placeName(pl), p.link(pl)}
}

func lineName(at outcome.Place) string {
	return strings.TrimSpace(fmt.Sprintf("%s %s:%d", at.Library, at.File, at.Line))
}

func placeName(pl *place) string {
	if pl.step != nil {
		return pl.step.String()
	}
	if holder := pl.holder(); holder.node.Kind == display.Figure {
		return holder.node.Text
	}
	return pl.section.name()
}

// count writes a number of things.
func count(n int, noun string) string { return number(n) + " " + english.PluralWord(n, noun, "") }

func number(n int) string { return humanize.Comma(int64(n)) }
