// Package typeset reads ecmarkup into the tree that a reader sees.
package typeset

import (
	"html"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Files sets a whole document: its entry file, which comes first, with the imports in place.
func Files(files []*source.File) *display.Node {
	root := &display.Node{Kind: display.Document, Span: files[0].Span()}
	s := &setter{stack: []frame{{node: root}}, unread: slices.Clone(files[1:])}
	s.read(root.Span)
	return root
}

// Span sets some text as the content of a node of a kind.
func Span(kind display.Kind, span source.Span) *display.Node {
	root := &display.Node{Kind: kind, Span: span}
	(&setter{stack: []frame{{node: root}}}).read(span)
	return root
}

// A setter builds one tree.
type setter struct {
	reading
	stack   []frame
	unread  []*source.File // that are yet to be imported
	numbers numbering
	last    *display.Node // the latest leaf
	spare   []display.Node
}

// reading is what a setter knows of the file that it is in.
type reading struct {
	scanner *markup.Scanner
	file    *source.File
	floor   int // how many of the open nodes are outside the file
	// <ins> and <del> often run across steps and cells, so they are stretches of text, and no nodes.
	insertedTo, deletedTo int32
}

// A frame is a node that is still open.
type frame struct {
	node  *display.Node
	tag   string // that opened it, if one did
	level int    // of a step: the indentation of its marker
	count int    // the steps of a list, or the subclauses of a clause, so far
}

// maxDepth bounds the tree. What is nested more deeply is set as if it were not.
const maxDepth = 160

func (s *setter) read(span source.Span) {
	outer := s.reading
	s.reading = reading{scanner: markup.NewScanner(span), file: span.File, floor: len(s.stack)}
	s.scanner.ReadSteps(s.top().Kind == display.Steps)
	for {
		token, tag := s.scanner.Next()
		switch {
		case token != nil:
			s.token(token)
		case tag == nil:
			s.closeTo(s.floor, span.End)
			s.reading = outer
			return
		case tag.Closing:
			s.endTag(tag)
		default:
			s.startTag(tag)
		}
	}
}

func (s *setter) top() *display.Node { return s.stack[len(s.stack)-1].node }

// innermost returns the place in the stack of the innermost open node of some kinds, or -1.
func (s *setter) innermost(kinds ...display.Kind) int {
	for i, f := range slices.Backward(s.stack) {
		if slices.Contains(kinds, f.node.Kind) {
			return i
		}
	}
	return -1
}

// add appends a node to the one that is open.
func (s *setter) add(kind display.Kind, text string, start, end int32) *display.Node {
	if len(s.spare) == 0 {
		s.spare = make([]display.Node, min(len(s.file.Text)/4+1, 128))
	}
	n := &s.spare[0]
	s.spare = s.spare[1:]
	*n = display.Node{Kind: kind, Text: text, Span: source.Span{File: s.file, Start: start, End: end}}
	if start < s.deletedTo {
		n.Marked = display.Deleted
	} else if start < s.insertedTo {
		n.Marked = display.Inserted
	}
	s.top().Children = append(s.top().Children, n)
	return n
}

func (s *setter) open(kind display.Kind, tag string, start int32) *display.Node {
	n := s.add(kind, "", start, start)
	if len(s.stack) < maxDepth {
		s.stack = append(s.stack, frame{node: n, tag: tag})
	}
	return n
}

// closeTo ends open nodes until keep are left.
func (s *setter) closeTo(keep int, end int32) {
	for len(s.stack) > max(keep, s.floor) {
		f := s.stack[len(s.stack)-1]
		s.stack, f.node.Span.End = s.stack[:len(s.stack)-1], end
		switch {
		case f.tag == "emu-alg":
			s.scanner.ReadSteps(false)
		case f.node.Kind == display.Step:
			f.node.Marked = markOfStep(f.node)
		case f.node.Kind == display.Grammar:
			setGrammar(f.node)
		}
	}
}

var leafKinds = [...]display.Kind{
	markup.Alias: display.Alias, markup.Starred: display.Value, markup.Quoted: display.Value, markup.Enum: display.Enum,
	markup.Nonterminal: display.Nonterminal, markup.Code: display.Code, markup.Member: display.Field, markup.Intrinsic: display.Intrinsic,
}

func (s *setter) token(t *markup.Token) {
	if level, isMarker := t.Level(); isMarker {
		s.step(level, t)
		return
	}
	if t.Text == markup.BulletSign && s.file.Text[t.Start] == '*' {
		s.bullet(t)
		return
	}
	if s.top().Kind == display.Steps { // text before the first marker
		s.open(display.Step, "", t.Start)
	}
	if t.Text == "(" && !t.Spaced && s.last != nil {
		s.last.Called = true
	}
	kind := leafKinds[t.Kind]
	s.last = s.add(kind, s.shown(t), t.Start, t.End)
	s.last.Spaced = t.Spaced
	if kind == display.Nonterminal {
		s.qualify(t)
	}
}

// shown returns the text of a token without the delimiters that its typeface stands for.
func (s *setter) shown(t *markup.Token) string {
	switch t.Kind {
	case markup.Alias, markup.Enum, markup.Nonterminal:
		return t.Name()
	case markup.Starred, markup.Quoted, markup.Code:
		inner := source.Span{File: s.file, Start: t.Start + 1, End: t.End - 1}
		if written := inner.Text(); strings.Contains(written, "</var>") || strings.Contains(written, "</ins>") {
			return unescaped(markup.Text(inner))
		}
		return unescaped(t.Text[1 : len(t.Text)-1])
	default:
		return t.Text
	}
}

func unescaped(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var b strings.Builder
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' && i+1 < len(text) && strings.IndexByte(markup.Escapable, text[i+1]) >= 0 {
			i++
		}
		b.WriteByte(text[i])
	}
	return b.String()
}

// qualify adds the parameters and the "opt" of |Name[+In]?|.
func (s *setter) qualify(t *markup.Token) {
	rest := strings.TrimSuffix(t.Text[1+len(t.Name()):], "|")
	if stem, optional := strings.CutSuffix(rest, "?"); optional {
		rest = stem + "opt"
	}
	if rest = strings.Replace(rest, "_opt", "opt", 1); rest != "" {
		s.enclosed(display.Subscript, rest, s.last.Span)
	}
}

// enclosed adds a node that holds one word.
func (s *setter) enclosed(kind display.Kind, text string, at source.Span) {
	depth := len(s.stack)
	s.open(kind, "", at.Start)
	s.add(display.Word, text, at.Start, at.End)
	s.closeTo(depth, at.End)
}

// verbatim returns the content of a pre: without its tags, its common indentation and its empty ends.
func verbatim(content source.Span) string {
	var kept strings.Builder
	markup.Kept(content, func(start, end int) { kept.WriteString(content.File.Text[start:end]) })
	text := strings.TrimRight(strings.TrimLeft(html.UnescapeString(kept.String()), "\n"), " \t\n")
	indentation := text[:len(text)-len(strings.TrimLeft(text, " \t"))]
	return strings.ReplaceAll(text[len(indentation):], "\n"+indentation, "\n")
}
