package page

import (
	"cmp"
	"slices"

	"github.com/stepcheck/stepcheck/internal/web"
)

// An overview is what the page starts with.
type overview struct {
	sentences []string
	cards     []*card // that have no place in the text
}

func (p *page) name() string { return cmp.Or(p.title, "Specification") }

func (p *page) writeFrame(w *web.Writer) {
	w.Element("a", "Skip to the text", "class", "skip", "href", "#overview")
	w.Open("header", "class", "bar")
	w.Write(menuButton)
	w.Element("a", p.name(), "class", "home", "href", "#overview")
	w.Write(web.HTML(web.Join(assets, "assets/controls.html")) + web.ThemeButton)
	w.Close("header")
	p.writeSidebar(w)
	if p.isExcerpt {
		w.Open("main", "class", "excerpt")
	} else {
		w.Open("main")
	}
	p.writeOverview(w)
	p.writeSections(w, "", (*section).isUnfolded)
	p.writeSections(w, "What these steps use, and what uses them", func(s *section) bool { return s.role == referred })
	w.Close("main")
	w.Write(web.HTML(web.Join(assets, "assets/overlays.html")))
	p.writeTypes(w)
	p.coverage.writeLists(w)
}

const menuButton web.HTML = `<button type="button" id="menu" class="icon" aria-label="Contents" aria-controls="sidebar" ` +
	`aria-expanded="false"><svg viewBox="0 0 20 20" aria-hidden="true"><path d="M3 5h14M3 10h14M3 15h14"/></svg></button>`

func (p *page) writeOverview(w *web.Writer) {
	w.Open("section", "id", "overview", "tabindex", "-1")
	w.Element("div", p.kind+" · stepcheck", "class", "eyebrow")
	w.Element("h1", p.name())
	for _, sentence := range p.overview.sentences {
		w.Element("p", sentence)
	}
	w.Open("ul", "class", "legend")
	w.Write(`<li>Point at an <var>alias</var> for its type</li><li><mark class="unchecked">wording not checked</mark></li>`)
	if p.isExcerpt {
		w.Write(`<li><ins class="change">added</ins> <del class="change">removed</del></li>`)
	}
	if p.coverage != nil {
		w.Write(`<li>The figure beside a step opens its tests</li>`)
	}
	w.Close("ul")
	p.writeCards(w, p.overview.cards)
	w.Close("section")
}

func (p *page) writeSections(w *web.Writer, heading string, belongs func(*section) bool) {
	if heading != "" && slices.ContainsFunc(p.sections, belongs) {
		w.Element("h2", heading, "class", "appendix")
	}
	for _, s := range p.sections {
		if belongs(s) {
			p.writeSection(w, s)
		}
	}
}

func (p *page) writeSidebar(w *web.Writer) {
	w.Open("nav", "id", "sidebar", "aria-label", "Contents")
	if len(p.cards) > 0 {
		heading := "Findings"
		if p.coverage != nil {
			heading = "Failures"
		}
		w.Open("details", "class", "part", "open", "open")
		w.Open("summary")
		w.Text(heading + " ")
		w.Element("span", number(len(p.cards)))
		w.Close("summary")
		p.writeCardList(w)
		w.Close("details")
	}
	listed := slices.DeleteFunc(slices.Clone(p.sections), func(s *section) bool { return !s.isUnfolded() || s.depth == 0 })
	if len(listed) > 0 {
		w.Open("details", "class", "part", "open", "open")
		w.Element("summary", "Contents")
		p.writeOutline(w, listed)
		w.Close("details")
	}
	w.Close("nav")
}

func (p *page) writeCardList(w *web.Writer) {
	w.Open("ul", "class", "cards")
	for _, c := range p.cards {
		w.Open("li")
		w.Open("a", "href", "#"+c.id, "class", string(c.tone))
		w.Wrap("span", web.Notation(c.where))
		w.Open("small")
		w.Element("b", c.label)
		w.Text(" " + c.detail)
		w.Close("small", "a", "li")
	}
	w.Close("ul")
}

// writeOutline lists sections, each with those after it that are deeper folded under it. An excerpt has a flat list.
func (p *page) writeOutline(w *web.Writer, sections []*section) {
	w.Open("ul", "class", "outline")
	for len(sections) > 0 {
		s, end := sections[0], 1
		for !p.isExcerpt && end < len(sections) && sections[end].depth > s.depth {
			end++
		}
		w.Open("li")
		w.Open("a", "href", p.link(s.place))
		w.Element("span", s.node.Text, "class", "number")
		w.Element("span", " "+s.name(), "class", "name")
		if name := roleNames[s.role]; name != "" && p.isExcerpt {
			w.Element("span", name, "class", "tag "+name)
		}
		p.coverage.writePercentage(w, sections[:end])
		w.Close("a")
		if end > 1 {
			w.Open("details")
			w.Element("summary", "", "aria-label", "Subclauses of "+s.name())
			p.writeOutline(w, sections[1:end])
			w.Close("details")
		}
		w.Close("li")
		sections = sections[end:]
	}
	w.Close("ul")
}
