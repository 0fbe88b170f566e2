package markup

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/internal/source"
)

// outline prints a tree as "tag(children)", with the text of each leaf.
func outline(n *Node) string {
	var parts []string
	for c := n.First; c != nil; c = c.Next {
		inner := outline(c)
		if c.First == nil {
			inner = c.Text()
		}
		parts = append(parts, fmt.Sprintf("%s(%s)", c.tag, inner))
	}
	return strings.Join(parts, " ")
}

func TestBlocks(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"inline tags are text", "<p>a <b>b</b> &lt; c < d</p>", "p(a b < c < d)"},
		{"end tags may be left out", "<ul><li>a<li><p>b<p>c</ul><tr><td>d<td>e<tr><td>f", "ul(li(a) li(p(b) p(c))) tr(td(d) td(e)) tr(td(f))"},
		{"upper case", "<EMU-CLAUSE><H1>a</H1><Emu-Alg>1. b</EMU-ALG></EMU-CLAUSE>", "emu-clause(h1(a) emu-alg(1. b))"},
		{"a deleted clause", `<del class="block"><emu-clause><h1>a</h1></emu-clause></del><p>b</p>`, "p(b)"},
		{"an inserted cell", "<tr><ins><td>a</td></ins><del><td>b</td></del></tr>", "tr(td(a))"},
		{"crossed tags", "<ins><emu-clause></ins><p>a <del>b</p><p>c</p></emu-clause>", "emu-clause(p(a) p(c))"},
		{"comments and scripts", "<!-- <p>a</p> --><script>if (a<b) '<p>'</script><p>c<!-- d --></p>", "p(c)"},
		{"a stray end tag", "<emu-clause></li><p>a</p></emu-clause></emu-clause>", "emu-clause(p(a))"},
		{"a bracket in an attribute", `<p title="a > b">c</p>`, "p(c)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			tree, err := Parse(&source.File{Name: "spec.emu", Text: c.text})
			if err != nil {
				t.Fatal(err)
			}
			if got := outline(tree.Root); got != c.want {
				t.Errorf("got %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestAttributes(t *testing.T) {
	tree, err := Parse(&source.File{Text: "<p a=\"1 2\" B = '&lt;' c=3\n d>"})
	if err != nil {
		t.Fatal(err)
	}
	p := tree.Root.First
	if got := p.Attr("a") + p.Attr("b") + p.Attr("c"); got != "1 2<3" || !p.HasAttr("d") || p.HasAttr("e") {
		t.Errorf("the attributes read as %q", got)
	}
}

func TestPassageLeadsBackToTheSource(t *testing.T) {
	p := Read((&source.File{Text: "  a\n  <del>b</del>&laquo;&nbsp;<i>cd</i> e, i.e. f. Next. "}).Span())
	before, from := p.FirstSentence().Split("cd e")
	if before.Text() != "a «" || from.Span().Text() != "cd</i> e, i.e. f" {
		t.Errorf("the parts are %q and %q", before.Text(), from.Span().Text())
	}
}

func FuzzBlocks(f *testing.F) {
	f.Add("<emu-clause id=a><h1>A ( _x_ )</h1><emu-alg>\n1. Return <del>1</del>&amp;.\n</emu-alg></emu-clause>")
	f.Add("<ul><li><p a='>'>x<tr><td><!-- --><script></script><del></ul>\r\n\xff\xfe")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Decode("spec.emu", text)
		if err != nil {
			return
		}
		tree, err := Parse(file)
		if err != nil {
			return
		}
		tree.Root.Walk(func(n *Node) bool {
			if n.Inner.Start > n.Inner.End || !n.Outer().Contains(n.Inner) || !n.Parent.Inner.Contains(n.Outer()) {
				t.Errorf("<%s> at %d is not within its parent", n.tag, n.start)
			}
			if words := n.Passage(); !words.IsEmpty() && !n.Inner.Contains(words.Span()) {
				t.Errorf("the text of <%s> at %d is not within it", n.tag, n.start)
			}
			return true
		})
	})
}

func TestClauseClosesItsAlgorithm(t *testing.T) {
	tree, err := Parse(&source.File{Text: "<emu-clause><emu-alg>1. A.</emu-clause><emu-clause><emu-alg>1. B.</emu-alg></emu-clause>"})
	if err != nil {
		t.Fatal(err)
	}
	if first := tree.Root.First; first.First.Text() != "1. A." || first.Next.First.Text() != "1. B." {
		t.Errorf("the algorithms are %q and %q", first.First.Text(), first.Next.First.Text())
	}
}
