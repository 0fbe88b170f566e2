package model

import (
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// readMethodTable reads the signatures in a table of abstract or internal methods.
func (l *linker) readMethodTable(u *unit, t *table) {
	signatures := t.column("Signature")
	switch {
	case t.column("Method") == 0:
		name := t.node.Attr("of")
		if name == "" {
			_, name, _ = strings.Cut(t.Caption, "Methods of ")
		}
		for _, row := range t.Rows {
			if s := l.abstractSignature(markup.Read(row[0])); s.listed {
				addAbstract(u, s.newFunc(ir.ConcreteMethod, t.clause), l.kinds.named(singular(name)))
			}
		}
	case t.column("Internal Method") == 0 && signatures > 0:
		for _, row := range t.Rows {
			if len(row) <= signatures {
				continue
			}
			s := l.internalSignature(markup.Read(row[signatures]))
			s.name, s.span = markup.Text(row[0]), row[0]
			addAbstract(u, s.newFunc(ir.InternalMethod, t.clause), l.kinds.withMethod(strings.Trim(s.name, "[]")))
		}
	}
}

func addAbstract(u *unit, fn *ir.Func, owner *kind) {
	if owner != nil {
		fn.Owner, fn.Title = owner.Name, fn.Name+" of any "+owner.Name
	}
	u.add(fn)
}

var plainSignatures = phrase.NewWording[struct{ Name, Required, Optional markup.Passage }](
	"$anything:name ( [ $anything:required ] [ '[' $anything:optional ] ) [ $remainder ]")

// abstractSignature reads a header, or an old "Method(N, V)" with plain names.
func (l *linker) abstractSignature(words markup.Passage) signature {
	s := l.readSignature(words)
	if s.listed {
		return s
	}
	said, ok := plainSignatures.Match(&l.parser, words)
	s.name, s.listed = said.Name.Text(), ok
	for i, names := range []markup.Passage{said.Required, said.Optional} {
		for name := range names.Each(markup.Word) {
			s.params = append(s.params, ir.Param{Name: name.Name(), Optional: i > 0, Span: s.span})
		}
	}
	return s
}

var internalSignatures = phrase.NewWording[struct {
	Arguments []markup.Passage
	Result    markup.Passage
}](
	"( [ $arguments ] ) [ → $remainder:result | $remainder ]",
	"arguments = $balanced:arguments [ , $arguments ]",
)

// internalSignature reads "(_key_, any) → Object | Null". Every internal method
// returns its result in a normal completion, or else throws.
func (l *linker) internalSignature(words markup.Passage) (s signature) {
	said, ok := internalSignatures.Match(&l.parser, words)
	if !ok {
		return signature{params: anyArguments()}
	}
	for i, argument := range said.Arguments {
		p := ir.Param{Name: argument.Name(), Span: argument.Span()}
		if argument.Tokens[0].Kind != markup.Alias {
			p.Name, p.Type = "argument"+strconv.Itoa(i+1), l.statedType(argument)
		}
		s.params = append(s.params, p)
	}
	if !said.Result.IsEmpty() {
		s.resultSpan = said.Result.Span()
		normal := &ir.Type{Kind: ir.NormalCompletion}
		if value := l.statedType(said.Result); value != nil {
			normal.Args = []*ir.Type{value}
		}
		s.result = &ir.Type{Kind: ir.Union, Args: []*ir.Type{normal, {Kind: ir.ThrowCompletion}}, Span: s.resultSpan}
	}
	return s
}
