// Package model reads the declarations of a specification: its algorithms with
// their signatures, and its kinds of Record and object, named types, grammar
// and tables. It links them with those of its libraries into an ir.Program.
//
// The conventions of editions before 2022 are in legacy.go.
package model

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/grammar"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/parallel"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Document is one parsed specification. Linking does not change it.
type Document struct {
	Tree    *markup.Tree
	Biblios []*Biblio
	// Partial is set if it builds on other specifications.
	Partial bool
	// Proposal is set if its metadata says that it is one.
	Proposal bool
}

// Options say how to link.
type Options struct {
	Libraries  []*Document // each may build on those before it
	Incomplete bool        // a library could not be had
	Unmet      []ir.Dependency
	// Compile builds the body of an algorithm.
	Compile func(*ir.Program, *ir.Func, *ir.Edit) *ir.Body
}

// Link builds the program of a document. It compiles no algorithm.
func Link(doc *Document, opts Options) *ir.Program {
	return link(prelude(), doc, opts)
}

// A linker holds a program while it is being built.
type linker struct {
	prog        *ir.Program
	units       []*unit // the prelude, the libraries, the document
	kinds       kindSet
	scratch     []markup.Token
	parser      phrase.Parser
	mentioned   map[string]bool // every [[Name]] in a text other than the prelude's
	defined     map[string]bool // every term of those texts, in lower case
	hasStandard bool            // one of them is a whole standard
	said        map[string]bool // whether those texts have some words, once that has been asked
}

// A unit is a document within one link.
type unit struct {
	*Document
	library, prelude bool
	conventions      ir.Conventions

	clauses     []*clause
	headings    []heading // of the clauses
	clauseOf    map[*markup.Node]*clause
	tables      []*table
	definitions []*markup.Node // dfn
	paragraphs  []*markup.Node
	algorithms  []*markup.Node
	formulas    []*markup.Node // emu-eqn with an aoid
	syntax      []*markup.Node // emu-grammar
	// cited holds the forms that an emu-grammar refers to, until a case takes them.
	cited map[*markup.Node][]*ir.Form

	funcs     []*ir.Func
	patches   []patch
	annotated map[*ir.Func]bool // the headers of syntax-directed operations that give their parameters types
	renamed   []string          // operations whose names a heading deletes
}

// A clause pairs the element of a clause with its IR.
type clause struct {
	*ir.Clause
	node    *markup.Node
	heading *markup.Node // may be nil
	parent  *clause
	kind    *kind // the kind that it defines, if any
	// directed is the syntax-directed operation that it declares, if any.
	directed *signature
	// notation holds the aliases that its subclause "Notation" lists.
	notation []source.Span
}

func link(prelude, doc *Document, opts Options) *ir.Program {
	l := &linker{mentioned: map[string]bool{}, said: map[string]bool{}, defined: map[string]bool{}, prog: &ir.Program{
		Operations:   make(map[string]*ir.Func, 1024),
		Methods:      map[string]*ir.Method{},
		Directed:     map[string]*ir.Directed{},
		Types:        make(map[string]*ir.Type, 1024),
		TypePrefixes: make(map[string]bool, 512),
		FieldNames:   make(map[string]bool, 512),
		Grammar:      grammar.New(),
		Tables:       map[string]*ir.Table{},
		Clauses:      make(map[string]*ir.Clause, 4096),
		Partial:      doc.Partial || opts.Incomplete || len(opts.Libraries) > 0,
		Incomplete:   opts.Incomplete,
		Unmet:        opts.Unmet,
	}}
	l.units = append(l.units, &unit{Document: prelude, library: true, prelude: true})
	for _, library := range opts.Libraries {
		l.units = append(l.units, &unit{Document: library, library: true})
	}
	l.units = append(l.units, &unit{Document: doc})
	l.readDeclarations()
	for _, u := range l.units {
		l.readFuncs(u)
		u.conventions.ImplicitPropagation = l.declaresPropagation(u)
		u.detectConventions(u.Partial || !u.library && l.prog.Partial)
	}
	l.register()
	l.readBiblios()
	l.readExternalOperations()
	l.findMisspellings()
	prog := l.prog
	for _, fn := range prog.Funcs {
		if fn.Notation != ir.SignatureOnly && opts.Compile != nil {
			compile := opts.Compile
			fn.Compile = func(edit *ir.Edit) *ir.Body { return compile(prog, fn, edit) }
		}
	}
	grammar.Complete(prog, opts.Compile)
	digestProgram(prog)
	return prog
}

// readDeclarations reads the type model, the grammar and the headings. None of them needs
// another, so each job has a core and changes only its own part of the linker.
func (l *linker) readDeclarations() {
	for _, u := range l.units {
		u.survey()
	}
	headings := newHeadingQueue(l.units)
	parallel.Do(func() {
		for _, u := range l.units {
			l.readOutline(u)
			l.readMembers(u)
		}
		l.readTypeModel()
	}, l.readGrammar, headings.read, headings.read)
}

// survey lists the normative elements of a document.
func (u *unit) survey() {
	u.clauseOf, u.annotated = make(map[*markup.Node]*clause, u.Tree.Clauses), map[*ir.Func]bool{}
	u.Tree.Root.Walk(func(n *markup.Node) bool {
		switch n.Element {
		case markup.Aside, markup.Verbatim:
			return false
		case markup.Clause:
			if isExample(n) {
				return false
			}
			c := &clause{node: n, heading: n.Child(markup.Heading), parent: u.enclosing(n)}
			u.clauses, u.clauseOf[n] = append(u.clauses, c), c
		case markup.Table:
			u.tables = append(u.tables, &table{node: n, clause: u.enclosing(n)})
		case markup.Defined:
			u.definitions = append(u.definitions, n)
		case markup.Paragraph:
			u.paragraphs = append(u.paragraphs, n)
		case markup.Algorithm:
			u.algorithms = append(u.algorithms, n)
		case markup.Formula:
			if n.HasAttr("aoid") {
				u.formulas = append(u.formulas, n)
			}
		case markup.Syntax:
			u.syntax = append(u.syntax, n)
		}
		return true
	})
}

// readGrammar reads the productions, and then what refers to them.
func (l *linker) readGrammar() {
	references := make([][]*markup.Node, len(l.units))
	for i, u := range l.units {
		for _, n := range u.syntax {
			if definesProductions(n) {
				grammar.Define(l.prog.Grammar, n.Inner, grammar.ProseAround(n)...)
			} else {
				references[i] = append(references[i], n)
			}
		}
	}
	for i, u := range l.units {
		u.cited = make(map[*markup.Node][]*ir.Form, len(references[i]))
		for _, n := range references[i] {
			u.cited[n] = grammar.Resolve(l.prog.Grammar, n.Inner)
		}
	}
}

// readOutline records the clauses and tables of a document.
func (l *linker) readOutline(u *unit) {
	for _, c := range u.clauses {
		l.addClause(u, c)
	}
	for _, t := range u.tables {
		l.addTable(u, t)
	}
}

func (l *linker) addClause(u *unit, c *clause) {
	n := c.node
	c.Clause = &ir.Clause{ID: n.Attr("id"), OldIDs: oldIDs(n), Title: c.heading.Text(), Span: n.Outer()}
	if c.parent != nil {
		c.Parent = c.parent.Clause
		noteNotation(c)
	}
	if u.prelude {
		return
	}
	for _, id := range c.OldIDs {
		if l.prog.Clauses[id] == nil {
			l.prog.Clauses[id] = c.Clause
		}
	}
	if c.ID != "" {
		l.prog.Clauses[c.ID] = c.Clause
	}
}

// enclosing returns the innermost clause that holds a node, or nil.
func (u *unit) enclosing(n *markup.Node) *clause {
	for n = n.Parent; n != nil; n = n.Parent {
		if n.Element == markup.Clause {
			return u.clauseOf[n]
		}
	}
	return nil
}

// public returns the IR of a clause that may be nil.
func (c *clause) public() *ir.Clause {
	if c == nil {
		return nil
	}
	return c.Clause
}

func oldIDs(n *markup.Node) []string {
	return strings.FieldsFunc(n.Attr("oldids"), func(r rune) bool { return r == ',' || r == ' ' || r == '\n' })
}

func isExample(n *markup.Node) bool {
	return n.HasAttr("example") || n.Attr("type") == "example"
}

// definesProductions tells a definition from a reference. Proposals often
// leave the attribute out under a subtitle such as "Syntax".
func definesProductions(n *markup.Node) bool {
	if n.Attr("type") == "definition" {
		return !isExample(n)
	}
	return n.Prev.Is(markup.Subtitle) && strings.HasSuffix(n.Prev.Text(), "Syntax") &&
		!n.Next.Is(markup.Algorithm) && !n.Next.Is(markup.Bullets)
}

// glance returns the content of a node as a passage that is valid until the next glance.
func (l *linker) glance(n *markup.Node) markup.Passage {
	l.scratch = markup.Tokens(l.scratch[:0], n.Inner)
	return markup.Passage{File: n.Inner.File, Tokens: l.scratch}
}

// statedType reads a passage that is nothing but a type. It returns nil if the
// passage is empty or says "unknown".
func (l *linker) statedType(words markup.Passage) *ir.Type {
	return phrase.TypeStatedBy(words, l.prog)
}

// describedType reads the type with which a description starts, or returns nil.
func (l *linker) describedType(words markup.Passage) *ir.Type {
	return phrase.TypeDescribed(words, l.prog)
}
