package grammar

import (
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

func span(text string) source.Span {
	return (&source.File{Name: "spec.emu", Text: strings.ReplaceAll(text, "'", "`")}).Span()
}

func texts(forms []*ir.Form) string {
	var all []string
	for _, f := range forms {
		all = append(all, strings.ReplaceAll(f.Text, "`", "'"))
	}
	return strings.Join(all, " | ")
}

func TestDefine(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"alternatives", "A :\n B\n 'x' C", "A : B | A : 'x' C"},
		{"optional symbols", "A : B? ','?", "A : B ',' | A : ',' | A : B | A : [empty]"},
		{"annotations", "A[P, Q] :\n [+P] B[?P]? [no LineTerminator here] [lookahead &notin; { '[', ']' }] 'x' #label", "A : B 'x' | A : 'x'"},
		{"one of", "A :: one of\n 'a' '?'\n '''", "A :: 'a' | A :: '?' | A :: '''"},
		{"two backticks", "A :: one of\n '''' 'a'", "A :: '''' | A :: 'a'"},
		{"but not", "A :: B but not one of C or 'x'", "A :: B"},
		{"entities", "A ::\n '&lt;' B\n &lt;TAB&gt;\n &gt; any letter", "A :: '<' B | A :: <TAB> | A :: > any letter"},
		{"a bare less-than", "A : B '<' C", "A : B '<' C"},
		{"a condition in prose", "A :: B [> but only if the Size of |B| is [[Small]]]", "A :: B"},
		{"edits", "A :\n <del>B</del>\n <ins>C</ins> D[<ins>+P</ins>] <del>E</del>", "A : C D"},
		{"an extension", "A : B\n\nA :\n B\n C", "A : B | A : C"},
	} {
		t.Run(c.name, func(t *testing.T) {
			g := New()
			Define(g, span(c.text))
			if got := texts(g.ByName["A"].Forms); got != c.want {
				t.Errorf("got %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestChildrenAndPlace(t *testing.T) {
	g := New()
	Define(g, span("A :\n  '(' B ')'\n  B ',' B\n\nB :: 'b'"))
	a := g.ByName["A"]
	if a.Lexical || !g.ByName["B"].Lexical {
		t.Error("only B is lexical")
	}
	if a.Forms[0].Chain() != "B" || !slices.Equal(a.Forms[1].Children, []string{"B", "B"}) {
		t.Errorf("children are %v and %v", a.Forms[0].Children, a.Forms[1].Children)
	}
	if got := a.Forms[1].Span.Text(); got != "B `,` B" {
		t.Errorf("the second form is at %q", got)
	}
}

func TestResolve(t *testing.T) {
	g := New()
	Define(g, span("A[P] : 'a' B[?P]? C"))
	defined := g.ByName["A"].Forms
	if got := Resolve(g, span("A : 'a' B? C")); !slices.Equal(got, defined) {
		t.Errorf("an optional symbol gives %s", texts(got))
	}
	if got := Resolve(g, span("A : 'a' C\nA : 'a' C")); !slices.Equal(got, defined[1:]) {
		t.Errorf("an absent symbol gives %s", texts(got))
	}
	got := Resolve(g, span("A : D"))
	if len(got) != 1 || got[0].Chain() != "D" || len(g.ByName["A"].Forms) != 2 {
		t.Errorf("an unknown form gives %s and leaves %s", texts(got), texts(g.ByName["A"].Forms))
	}
}

func TestOptionalSymbolsAreBounded(t *testing.T) {
	g := New()
	var rhs strings.Builder
	for c := 'A'; c <= 'Z'; c++ {
		rhs.WriteString(" N" + string(c) + "?")
	}
	Define(g, span("A :"+rhs.String()))
	if n := len(g.ByName["A"].Forms); n != 1<<markup.MaxOptional {
		t.Errorf("got %d forms", n)
	}
}

func FuzzGrammar(f *testing.F) {
	f.Add("A[P] :\n [+P] B? `x` #l\n [empty]\nB :: one of `a` ```")
	f.Add("A : <del>B</del><ins>C</ins> &lt;TAB&gt; but not D\n > prose")
	f.Fuzz(func(t *testing.T, text string) {
		s := (&source.File{Text: text}).Span()
		g := New()
		Define(g, s)
		for _, form := range Resolve(g, s) {
			if !slices.Contains(g.ByName[form.Owner.Name].Forms, form) || !s.Contains(form.Span) {
				t.Errorf("the form %q does not resolve to its own definition", form.Text)
			}
		}
	})
}
