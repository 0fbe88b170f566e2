package syntax_test

import (
	_ "embed"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/engine/internal/ucd"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

//go:embed testdata/language.html
var language string

func parserOf(t testing.TB, fixture string, libraries ...string) *syntax.Parser {
	t.Helper()
	const steps = "\nop Pass ( ): a Boolean\n  1. Return *true*.\n" // a document needs an algorithm
	for i := range libraries {
		libraries[i] += steps
	}
	return syntax.New(spectest.Link(t, fixture+steps, libraries...).Program())
}

// judge decides the two conditions of the language, as an interpreter would.
func judge(_ *ir.Func, n *syntax.Node) bool {
	if n.Form.Owner.Name == "Number" {
		return len(n.Child(0).Text()) <= 2
	}
	root := n
	for root.Parent != nil {
		root = root.Parent
	}
	return int(n.Child(0).Text()[0]-'0') <= len(find(root, "Slot"))
}

func parse(p *syntax.Parser, goal, text string, params ...string) (*syntax.Node, error) {
	return p.Parse(&syntax.Source{Text: []rune(text)}, goal, p.Params(params...), judge)
}

// find returns the instances of a nonterminal in a tree, in preorder.
func find(n *syntax.Node, name string) (found []*syntax.Node) {
	if n.Form.Owner.Name == name {
		found = append(found, n)
	}
	for _, child := range n.Children() {
		found = append(found, find(child, name)...)
	}
	return found
}

// outcome gives the texts of the instances of a nonterminal, or the error.
func outcome(t *testing.T, root *syntax.Node, err error, name string) string {
	t.Helper()
	if err != nil {
		return err.Error()
	}
	checkTree(t, root)
	var texts []string
	for _, n := range find(root, name) {
		texts = append(texts, string(n.Text()))
	}
	return strings.Join(texts, " | ")
}

var programs = []struct{ name, text, show, want string }{
	{"nothing", " {- -} ", "Statement", ""},
	{"left recursion", "a + b / c;", "Sum", "a + b / c | a + b | a"},
	{"named code points", "\tλ\u2003+ b;", "Name", "λ | b"},
	{"a guard", "fn f { give 1; }", "Statement", "give 1;"},
	{"a guard that fails", "give 1;", "", `1:1: unexpected "give"`},
	{"an exclusion", "a + fn;", "", `1:5: unexpected "fn"`},
	{"a word that starts with a keyword", "iffy;", "Name", "iffy"},
	{"a contextual keyword", "let let = let;", "Name", "let | let"},
	{"a lookahead", "{} + 1;", "", `1:4: unexpected "+"`},
	{"a lookahead of two tokens", "let\na;", "Statement", "let | a;"},
	{"the nearest if", "if (a) if (b) c; else d;", "Branch", "if (a) if (b) c; else d; | if (b) c; else d;"},
	{"two tokens decide", "use all from 1; use all from from 2;", "Name", "all | from"},
	{"a token of another goal", "/a/ / b /c;", "Term", "/a/ | b | c"},
	{"a comment of another goal", "#run\na;", "Statement", "a;"},
	{"which only opens a text", "a; #run", "", `1:4: unexpected "#"`},
	{"nested comments", "a {- b {- c -} d -} + e;", "Name", "a | e"},
	{"what must not follow a token", "for (;) 1if", "", `1:9: unexpected "1i"`},
	{"a condition", "10%;", "Number", "10%"},
	{"a condition that fails", "100%;", "", "1:1: invalid Number"},
	{"the subtree of a token", "123;", "Digits", "123 | 23 | 3"},
	{"a semicolon at a line break, a brace and the end", "a\n{ b } c", "Statement", "a | { b } | b | c"},
	{"at a line break in a comment", "a {- \n -} b", "Statement", "a | b"},
	{"not within a line", "a b", "", `1:3: unexpected "b"`},
	{"not before a token that is allowed", "a\n/b/;", "", `2:4: unexpected ";"`},
	{"before a restricted token", "a\n++b", "Statement", "a | ++b"},
	{"after give", "fn f { give\na }", "Statement", "give | a"},
	{"after do-while", "do ; while (a) b", "Statement", "do ; while (a) | ; | b"},
	{"not as an empty statement", "if (a)\n", "", "2:1: unexpected end of input"},
	{"not in a header", "for (a\nb) c", "", `2:1: unexpected "b"`},
	{"but in the body", "for (;) a\nb", "Statement", "for (;) a | a | b"},
	{"an extension", "a !old\n", "Statement", "a"},
	{"an enclosure", "if (a) fn f {}", "Block", "fn f {} | {}"},
}

func TestPrograms(t *testing.T) {
	p := parserOf(t, language)
	for _, c := range programs {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			root, err := parse(p, "Program", c.text)
			if got := outcome(t, root, err, c.show); got != c.want {
				t.Errorf("%q gives %s\nwant %s", c.text, got, c.want)
			}
		})
	}
}

func TestCodePointGrammars(t *testing.T) {
	p := parserOf(t, language)
	for _, c := range []struct{ name, text, param, want string }{
		{"the longest match", "[a]b", "", "[a] | b"},
		{"backtracking", "[a<b>", "", "[ | a | <b> | b"},
		{"a parameter", "[a<b>", "Exact", `1:3: unexpected "<"`},
		{"an extension", ">>", "", ">>"},
		{"which spares a parameter", ">>", "Exact", `1:1: unexpected ">"`},
		{"an exclusion of words", "[if][iff]", "", "[ | i | f | ] | [iff]"},
		{"a condition in context", `\1\2[a]`, "", `\1 | \ | 2 | [a]`},
		{"much ambiguity and no parse", strings.Repeat("[a]", 200) + ">", "", "1:602: unexpected end of input"},
	} {
		t.Run(c.name, func(t *testing.T) {
			root, err := parse(p, "Mask", c.text, c.param)
			got := outcome(t, root, err, "Piece")
			if got != c.want {
				t.Errorf("got %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestWhatProseSaysOfAnExtension(t *testing.T) {
	p := parserOf(t, language)
	if _, err := parse(p, "Library", "a; !old"); err == nil {
		t.Error("a Library may have an old comment")
	}
	root, err := parse(p, "Library", "if (a) fn f {} if (b) {} {- -}")
	if err != nil {
		t.Fatal(err)
	}
	branches := find(root, "Branch")
	if branches[0].Form != branches[1].Form || !branches[0].NeedsNonStrictCode() || branches[1].NeedsNonStrictCode() {
		t.Errorf("the branches are %s and %s", branches[0].Form.Text, branches[1].Form.Text)
	}
}

func TestParametersAndNamesakes(t *testing.T) {
	p := parserOf(t, language)
	root, err := parse(p, "Program", "fn f { for (; a) {} }")
	if err != nil {
		t.Fatal(err)
	}
	items := find(root, "Item")
	if items[0].Params != 0 || items[1].Params != p.Params("Give") {
		t.Errorf("the items have the parameters %b and %b", items[0].Params, items[1].Params)
	}
	if loop := items[1].Child(0).Form; loop.Child("Sum", 1) != -1 || loop.Child("Sum", 2) != 0 || !loop.HasTerminal("for") {
		t.Errorf("%s has the ordinals %v", loop.Text, loop.Ordinals)
	}
}

func TestCover(t *testing.T) {
	p := parserOf(t, language)
	root, err := parse(p, "Program", "(a) => b; (a + 1) => b;")
	if err != nil {
		t.Fatal(err)
	}
	groups := find(root, "Group")
	covered := make([]*syntax.Node, 4)
	var wg sync.WaitGroup
	for i := range covered {
		wg.Go(func() { covered[i], _ = p.Cover(groups[0], "Parameters", nil) })
	}
	wg.Wait()
	if n := covered[0]; len(slices.Compact(covered)) != 1 || n.Parent != groups[0] || string(n.Child(0).Text()) != "a" {
		t.Errorf("the covered nodes are %v", covered)
	}
	if _, err := p.Cover(groups[1], "Parameters", nil); err == nil || err.Error() != `1:14: unexpected "+"` {
		t.Errorf("a sum as parameters gives %v", err)
	}
	n, err := p.Cover(groups[1], "Parenthesized", nil)
	if err != nil || n.Form.Owner.Name != "Parenthesized" || n.Child(0) != groups[1].Child(0) {
		t.Errorf("the same symbols give %v, %v", n, err)
	}
}

func definition(productions string) string {
	return `<emu-clause id="sec-more"><h1>More</h1><emu-grammar type="definition">` + "\n" +
		strings.ReplaceAll(productions, "'", "`") + "\n</emu-grammar></emu-clause>"
}

func TestAProposalChangesTheGrammar(t *testing.T) {
	p := parserOf(t, definition("Sum :\n Term\n <del>Sum '/' Term</del>\n <ins>Sum '|>' Term</ins>"), language)
	root, err := parse(p, "Program", "a |> b + c")
	if got := outcome(t, root, err, "Sum"); got != "a |> b + c | a |> b | a" {
		t.Errorf("a new operator gives %s", got)
	}
	if _, err := parse(p, "Program", "a / b"); err == nil {
		t.Error("a deleted operator is accepted")
	}
	if _, err := parse(parserOf(t, definition("Sum[Wide] : Term"), language), "Program", "a + b"); err == nil {
		t.Error("an alternative outlives a change of parameters")
	}
}

func TestGrammarsThatCannotBeRun(t *testing.T) {
	for _, c := range []struct {
		name, productions string
		want              error
	}{
		{"an undefined nonterminal", "Goal : Missing", syntax.ErrGrammar},
		{"unknown prose", "Goal :: &gt; any vowel", syntax.ErrGrammar},
		{"an unknown annotation", "Goal : [whenever] 'a'", syntax.ErrGrammar},
		{"an endless lookahead", "Goal : [lookahead ∉ Goal] 'a' Goal?", syntax.ErrGrammar},
		{"a token that recurs through another", "Goal : A\nA :: B 'a'\nB ::\n A 'b'\n 'c'", syntax.ErrGrammar},
		{"a cycle", "Goal :\n Goal\n [empty]", syntax.ErrBudget},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, err := parse(parserOf(t, definition(c.productions)), "Goal", "a"); !errors.Is(err, c.want) {
				t.Errorf("got %v, want %v", err, c.want)
			}
		})
	}
}

func TestLargeTexts(t *testing.T) {
	p := parserOf(t, language)
	nested := func(depth int) string { return strings.Repeat("(", depth) + "a" + strings.Repeat(")", depth) }
	root, err := parse(p, "Program", nested(50_000))
	if err != nil {
		t.Fatal(err)
	}
	checkTree(t, root)
	for _, text := range []string{nested(1 << 20), strings.Repeat("a", 1<<20)} {
		if _, err := parse(p, "Program", text); !errors.Is(err, syntax.ErrBudget) {
			t.Errorf("a text of %d code points gives %v", len(text), err)
		}
	}
}

// checkOutcome fails unless a parse gives a sound tree or an error of a known kind.
func checkOutcome(t *testing.T, root *syntax.Node, err error) {
	t.Helper()
	_, rejected := errors.AsType[*syntax.Error](err)
	switch {
	case err == nil:
		checkTree(t, root)
	case !rejected && !errors.Is(err, syntax.ErrBudget) && !errors.Is(err, syntax.ErrGrammar), err.Error() == "":
		t.Fatal(err)
	}
}

func FuzzText(f *testing.F) {
	for _, c := range programs {
		f.Add(c.text)
	}
	p := parserOf(f, language)
	f.Fuzz(func(t *testing.T, text string) {
		for _, goal := range []string{"Program", "Mask"} {
			root, err := parse(p, goal, text)
			checkOutcome(t, root, err)
		}
	})
}

func FuzzGrammar(f *testing.F) {
	f.Add("Goal[P] :\n [~P] A? Goal[+P] ';'\n [lookahead ∉ { 'a' [no LineTerminator here] A }] A but not 'b'\nA ::\n 'a' A?\n A 'b'", "aab;a")
	f.Add("Goal ::\n [empty]\n Goal A [lookahead != A] [> but only if x]\nA :: B but not one of 'a' or 'bb'\nB :: one of 'a' 'b'", "bb")
	f.Fuzz(func(t *testing.T, productions, text string) {
		if strings.ContainsAny(productions, "<\x00") {
			t.Skip("markup has a fuzz test of its own")
		}
		root, err := parserOf(t, definition(strings.ToValidUTF8(productions, ""))).Parse(&syntax.Source{Text: []rune(text)}, "Goal", 0, nil)
		checkOutcome(t, root, err)
	})
}

func TestQuestionsAboutLexicalSymbols(t *testing.T) {
	p := parserOf(t, language)
	for text, want := range map[string]int{"12ab": 2, "ab": -1} {
		if got, err := p.LongestPrefix([]rune(text), "Digits", 0); got != want || err != nil {
			t.Errorf("the digits of %s end at %d (%v)", text, got, err)
		}
	}
	blanks, err := p.Characters("WhiteSpace", 0)
	if set := (ucd.Set{Ranges: blanks}); err != nil || !set.Has('\t') || !set.Has(0x200A) || set.Has(0x200B) || set.Has('\n') {
		t.Errorf("the white space is %x (%v)", blanks, err)
	}
}

func TestOnlyWhatHoldsStrictCodeIsStrict(t *testing.T) {
	p := parserOf(t, definition("Script : Body\nBody : ClassDeclaration\nClassDeclaration : Part\nPart : 'class'"))
	root, err := parse(p, "Script", "class")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{"Body": false, "ClassDeclaration": true, "Part": true} {
		if find(root, name)[0].IsStrict() != want {
			t.Errorf("the %s is not strict = %v", name, want)
		}
	}
}

func TestOrderedAlternatives(t *testing.T) {
	p := parserOf(t, language)
	for text, want := range map[string]string{"a*b": "a* | b", "^*": "^ | *"} {
		root, err := parse(p, "Keys", text)
		if got := outcome(t, root, err, "Key"); got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}
