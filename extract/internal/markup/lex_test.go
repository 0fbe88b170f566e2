package markup

import (
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/internal/source"
)

var tokenSamples = map[string]string{
	"Let _x_ be ? Number::add(_y_[0], 1.5).":                 "Let¦_x_¦be¦?¦Number::add¦(¦_y_¦[¦0¦]¦,¦1.5¦)¦.",
	"_a_[_b_[0]].[[Two-Words]]'s &laquo;&nbsp;~a b~ »":       "_a_¦[¦_b_¦[¦0¦]¦]¦.¦[[Two-Words]]¦'s¦«¦~a b~¦»",
	"*+&infin;*<sub>𝔽</sub> *\"*\"* *\"*a*\"* `*` `\\``":     "*+∞*¦*\"*\"*¦*\"*a*\"*¦`*`¦`\\``",
	"2<SUP>-_n_</SUP> &lt; 1,000, U+002F |A[+In]?| %B.c%":    "2¦⁽¦-¦_n_¦⁾¦<¦1,000¦,¦U+002F¦|A[+In]?|¦%B.c%",
	"a <del>b <del>c</del> d</del><ins>e</ins><!-- f --> g":  "a¦e¦g",
	`<emu-xref href="#t"></emu-xref> <emu-xref>x</emu-xref>`: "#t¦x",
	"<var>x</var> of <var>Widget</var>":                      "_x_¦of¦Widget",
	"the &ldquo;Two Words&rdquo; column ...":                 "the¦“Two Words”¦column¦…",
}

func TestTokens(t *testing.T) {
	for text, want := range tokenSamples {
		var got []string
		for _, token := range Tokens(nil, (&source.File{Text: text}).Span()) {
			got = append(got, token.Text)
		}
		if got := strings.Join(got, "¦"); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func FuzzTokens(f *testing.F) {
	for text := range tokenSamples {
		f.Add("\n 1. [id=\"a\"] " + text + "\n  1. b\n  * c")
	}
	f.Fuzz(func(t *testing.T, text string) {
		var r StepReader
		r.Read((&source.File{Text: text}).Span())
		tokens := r.tokens
		end := int32(0)
		for _, token := range tokens {
			if token.Start < end || token.End < token.Start || int(token.End) > len(text) || len(token.Name()) > len(token.Text) {
				t.Fatalf("%+v is out of place", token)
			}
			end = token.End
		}
	})
}

func TestOpenElementEndsWithItsStep(t *testing.T) {
	f := &source.File{Text: "1. A <del>b\n  c\n1. D *1*<sub>𝔽 e<sub>, f\n1. <del>G</del> h <del>i\n1. J"}
	steps := new(StepReader).Read(f.Span())
	got := ""
	for _, s := range steps {
		for _, token := range s.Tokens {
			got += token.Text
		}
		got += "/"
	}
	if want := "A/D*1*e,f/h/J/"; got != want || steps[1].Tokens[1].Subscript != '𝔽' {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := Text(f.Span()), "1. A 1. D *1*𝔽 e, f 1. h 1. J"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDeletedDelimiterLeavesAName(t *testing.T) {
	tokens := Tokens(nil, (&source.File{Text: "*<del>true*</del>"}).Span())
	if len(tokens) != 1 || tokens[0].Name() != "<del>true" {
		t.Errorf("got %+v", tokens)
	}
}
