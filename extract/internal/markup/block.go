package markup

import (
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// A blockParser adds the elements of one file to a tree. Like a browser, it
// supplies end tags that are left out and ignores stray ones, except where
// that would hide steps.
type blockParser struct {
	*loader
	file  *source.File
	stack []*Node // stack[0] is outside the file
	depth int     // of stack[0]
}

func (p *blockParser) parse() error {
	text := p.file.Text
	for at := 0; ; {
		t, ok := nextTag(text, at)
		if !ok {
			return p.closeTo(1, len(text))
		}
		at = t.end
		var err error
		switch e := elementOf(t.name); {
		case p.isOpenComment(t):
			err = errorAt(p.file, t.start, openComment)
		case t.open:
			err = errorAt(p.file, t.start, "the tag <%s is not closed", t.name)
		case t.closing:
			err = p.endTag(t, e)
		case t.name == "script" || t.name == "style":
			at, err = p.skipRawText(t)
		case e != 0:
			at, err = p.startTag(t, e)
		}
		if err != nil {
			return err
		}
	}
}

const openComment = "the comment is not closed"

// isOpenComment reports whether a comment never ends, or runs over the edge of an
// algorithm to the end of some later comment.
func (p *blockParser) isOpenComment(t rawTag) bool {
	if t.name != "" {
		return false
	}
	hidden, _, runsOn := strings.Cut(p.file.Text[t.start+1:t.end], "<!--")
	return t.open || runsOn && strings.Contains(hidden, "emu-alg>")
}

func (p *blockParser) top() *Node { return p.stack[len(p.stack)-1] }

func (p *blockParser) skipRawText(open rawTag) (int, error) {
	text := p.file.Text
	for at := open.end; ; at++ {
		n := strings.Index(text[at:], "</")
		if n < 0 {
			return 0, errorAt(p.file, open.start, "<%s> is not closed", open.name)
		}
		at += n
		if t, ok := tagAt(text, at); ok && t.name == open.name {
			return t.end, nil
		}
	}
}

// startTag opens an element, and returns the offset at which to go on.
func (p *blockParser) startTag(t rawTag, e Element) (int, error) {
	if err := p.closeImplied(e, t.start); err != nil {
		return 0, err
	}
	if p.depth+len(p.stack) > MaxNesting {
		return 0, errorAt(p.file, t.start, "elements are nested more than %d deep", MaxNesting)
	}
	if p.elements++; p.elements > MaxElements {
		return 0, errorAt(p.file, t.start, "the document has more than %d elements", MaxElements)
	}
	if e == imported {
		if p.deleted() {
			return t.end, nil
		}
		return t.end, p.include(p, t)
	}
	n := p.newNode()
	*n = Node{Element: e, Parent: p.top(), tag: t.name, attrs: t.attrs, start: int32(t.start)}
	n.Inner = source.Span{File: p.file, Start: int32(t.end), End: int32(t.end)}
	n.end = n.Inner.End
	if e != deletion {
		n.Parent.appendChild(n)
	}
	switch e {
	case Algorithm, Syntax:
		return p.leaf(n)
	case Biblio:
	case Clause:
		p.stack, p.clauses = append(p.stack, n), p.clauses+1
	default:
		p.stack = append(p.stack, n)
	}
	return t.end, nil
}

func (p *blockParser) deleted() bool {
	for _, n := range p.stack {
		if n.Element == deletion {
			return true
		}
	}
	return false
}

// leaf reads to the end of an element that has a notation of its own.
func (p *blockParser) leaf(n *Node) (int, error) {
	text := p.file.Text
	for t, ok := nextTag(text, int(n.Inner.Start)); ok; t, ok = nextTag(text, t.end) {
		if p.isOpenComment(t) {
			return 0, errorAt(p.file, t.start, openComment)
		}
		e := elementOf(t.name)
		if e == n.Element && t.closing && !t.open {
			n.Inner.End, n.end = int32(t.start), int32(t.end)
			if e == Algorithm {
				return t.end, p.checkSteps(n)
			}
			return t.end, p.checkForms(n)
		}
		mistyped := e == Algorithm && strings.HasPrefix(strings.TrimSpace(text[t.end:]), "</") // a start tag for an end tag
		if n.Element == Algorithm && (e == Clause && t.closing || mistyped) {
			if n.Inner.End, n.end = int32(t.start), int32(t.start); mistyped {
				n.end = int32(t.end)
			}
			return int(n.end), p.checkSteps(n)
		}
		if e == n.Element || e == Clause || e == Algorithm {
			break
		}
	}
	return 0, p.notClosed(n)
}

func (p *blockParser) notClosed(n *Node) error {
	return errorAt(p.file, int(n.start), "<%s> is not closed", n.tag)
}

// closeImplied ends the elements that cannot hold the one that starts.
func (p *blockParser) closeImplied(e Element, at int) error {
	keep := len(p.stack)
	for keep > 1 && endedBy(p.stack[keep-1].Element, e) {
		keep--
	}
	return p.closeTo(keep, at)
}

func endedBy(open, next Element) bool {
	switch next {
	case Syntax, Formula, Defined, deletion, Biblio:
		return false
	}
	switch open {
	case Paragraph, Heading, Subtitle, Defined:
		return true
	case Bullet:
		return next == Bullet
	case Entry, Meaning:
		return next == Entry || next == Meaning
	case Cell:
		return next == Cell || next == Row
	case Row:
		return next == Row
	}
	return false
}

func (p *blockParser) endTag(t rawTag, e Element) error {
	if e == 0 {
		return nil
	}
	for i := len(p.stack) - 1; i > 0; i-- {
		n := p.stack[i]
		if n.Element == e {
			if err := p.closeTo(i+1, t.start); err != nil {
				return err
			}
			n.Inner.End, n.end = int32(t.start), int32(t.end)
			p.stack = p.stack[:i]
			return nil
		}
		if n.Element == Clause && e != deletion {
			break
		}
	}
	if e == Algorithm {
		return errorAt(p.file, t.start, "</emu-alg> has no <emu-alg> to close")
	}
	return nil
}

// closeTo ends open elements, whose end tags are missing, until keep are left.
func (p *blockParser) closeTo(keep, end int) error {
	for len(p.stack) > keep {
		n := p.top()
		if (n.Element == Aside || n.Element == deletion) && hidesSteps(n) {
			return errorAt(p.file, int(n.start), "<%s> is not closed, which hides the algorithms after it", n.tag)
		}
		n.Inner.End, n.end = int32(end), int32(end)
		p.stack = p.stack[:len(p.stack)-1]
	}
	return nil
}

// hidesSteps reports whether an element that is not closed swallowed clauses
// with algorithms.
func hidesSteps(n *Node) bool {
	found := false
	for c := range n.Children(Clause) {
		c.Walk(func(d *Node) bool {
			found = found || d.Element == Algorithm
			return !found
		})
	}
	return found
}
