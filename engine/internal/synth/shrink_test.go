package synth_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/synth"
)

func TestShrink(t *testing.T) {
	spec := tallyWith(t)
	s, h := synth.New(spec), host.New(t.Context(), spec, host.Options{}, nil)
	defer h.Close()
	reaches := func(words string) func(synth.Program) bool {
		step := stepWith(t, spec, words)
		return func(p synth.Program) bool {
			h.Run(t.Context(), p.Runnable())
			return h.TakeCoverage()[step] != nil
		}
	}
	has := func(text string) func(synth.Program) bool {
		return func(p synth.Program) bool { return strings.Contains(p.Source, text) }
	}
	for name, c := range map[string]struct {
		source string
		keeps  func(synth.Program) bool
		want   string
	}{
		"statements and operands": {
			"let a = 1;\nlet b = a + (Text.size(\"hello\") - 2);\nlet c = b;\n", reaches("Return 𝔽(_length_)"), "let b = Text.size(\"\");\n",
		},
		"what encloses it, and the result is named": {
			"/* a remark */ if (1 < 2) { later { let a = 1; Text.size(\"a\", 5); } }\n", reaches("Return 𝔽(_length_)"), "let x = Text.size(\"\");\n",
		},
		"a token":              {"throw \"a needle in a haystack\";\n", has("needle"), "let x = \"needle\";\n"},
		"what does not parse":  {"let a = 1;\nif b = = 2;\n", has("= ="), "= = "},
		"nothing smaller does": {"let a = 1;\n", func(synth.Program) bool { return false }, "let a = 1;\n"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := s.Shrink(t.Context(), synth.Program{Source: c.source}, c.keeps); got.Source != c.want {
				t.Errorf("it gives %q, want %q", got.Source, c.want)
			}
		})
	}

	t.Run("it stops with its context", func(t *testing.T) {
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		asked := 0
		s.Shrink(ctx, synth.Program{Source: "let a = 1 + 2;\nlet b = a;\n"}, func(synth.Program) bool {
			asked++
			stop()
			return false
		})
		if asked != 1 {
			t.Errorf("it asked %d times", asked)
		}
	})
}

func TestExamples(t *testing.T) {
	const plain, restricted = "      `throw` Expression `;`", "      `throw` [no LineTerminator here] [lookahead != `fn`] Expression `;`"
	base, head := tallyWith(t), tallyWith(t, plain, restricted)
	if same := synth.New(base).Examples(tallyWith(t).Program().Grammar, 0, 10); len(same) > 0 {
		t.Errorf("equal grammars give %v", same)
	}
	examples := synth.New(head).Examples(base.Program().Grammar, 0, 60)
	for _, text := range []string{"throw \n", "throw fn "} {
		if !slices.ContainsFunc(examples, func(p synth.Program) bool { return strings.Contains(p.Source, text) }) {
			t.Errorf("no example breaks a restriction with %q: %v", text, examples)
		}
	}
	for _, p := range examples {
		if !strings.Contains(p.Source, "throw") {
			t.Errorf("%q lacks the production that differs", p.Source)
		}
	}
}
