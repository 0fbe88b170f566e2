package syntax_test

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func corpus(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("STEPCHECK_CORPUS")
	if dir == "" {
		t.Skip("set STEPCHECK_CORPUS to run this")
	}
	return dir
}

func ecma262(t testing.TB) *ir.Program {
	t.Helper()
	spec, err := extract.Load(t.Context(), os.DirFS(filepath.Join(corpus(t), "ecma262")), extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return spec.Program()
}

type program struct {
	name, goal string
	text       []rune
	invalid    bool
}

// test262 returns every nth applicable test.
func test262(t testing.TB, nth int) (programs []program) {
	t.Helper()
	dir := filepath.Join(corpus(t), "test262")
	list, err := os.ReadFile(filepath.Join(dir, "applicable.txt"))
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range strings.Fields(string(list)) {
		if i%nth != 0 {
			continue
		}
		data, err := os.ReadFile(filepath.Join(dir, "test", name))
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		p := program{name: name, goal: "Script", text: []rune(text), invalid: strings.Contains(text, "phase: parse")}
		_, flags, _ := strings.Cut(text, "\nflags:")
		if flags, _, _ = strings.Cut(flags, "\n"); strings.Contains(flags, "module") {
			p.goal = "Module"
		}
		programs = append(programs, p)
	}
	return programs
}

// STEPCHECK_EVERY=1 parses the whole suite.
func TestTest262Parses(t *testing.T) {
	nth, err := strconv.Atoi(os.Getenv("STEPCHECK_EVERY"))
	if err != nil {
		nth = 20
	}
	parser := syntax.New(ecma262(t))
	for _, p := range test262(t, nth) {
		root, err := parser.Parse(&syntax.Source{Name: p.name, Text: p.text}, p.goal, 0, nil)
		if _, rejected := errors.AsType[*syntax.Error](err); err != nil && !(rejected && p.invalid) {
			t.Errorf("%s: %v", p.name, err)
		}
		if err == nil {
			checkTree(t, root)
		}
	}
}

func BenchmarkTest262(b *testing.B) {
	parser, programs := syntax.New(ecma262(b)), test262(b, 43)
	parse := func(p program) { _, _ = parser.Parse(&syntax.Source{Text: p.text}, p.goal, 0, nil) }
	for _, p := range programs {
		parse(p)
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		parse(programs[i%len(programs)])
	}
}

func BenchmarkFirstParse(b *testing.B) {
	prog, first := ecma262(b), test262(b, 20000)[1]
	for b.Loop() {
		if _, err := syntax.New(prog).Parse(&syntax.Source{Text: first.text}, first.goal, 0, nil); err != nil {
			b.Fatal(err)
		}
	}
}

func FuzzECMAScript(f *testing.F) {
	parser := syntax.New(ecma262(f))
	f.Add("class A extends b { static async *#c({ d = `e${f}` }, ...g) { for await (h of /i[/]/u) yield 1_0n ?? '\\u{41}' } }")
	f.Add("if (a) function b() {}\n--> c\nlet\nd = (e, f) => { do ; while (0) g?.h }")
	f.Add(`(?<a>[b-\x63\d]+?)\k<a>|\1{2,}(?<!\u0041)`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, goal := range []string{"Script", "Module", "Pattern", "StringNumericLiteral"} {
			root, err := parser.Parse(&syntax.Source{Text: []rune(text)}, goal, 0, nil)
			if errors.Is(err, syntax.ErrGrammar) {
				t.Fatal(err)
			}
			checkOutcome(t, root, err)
		}
	})
}
