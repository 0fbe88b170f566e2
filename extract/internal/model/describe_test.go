package model

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// parse makes a document of a text in which ' stands for a backtick.
func parse(t testing.TB, text string) *Document {
	t.Helper()
	tree, err := markup.Parse(&source.File{Name: "spec.emu", Text: strings.ReplaceAll(text, "'", "`")})
	if err != nil {
		t.Fatal(err)
	}
	return &Document{Tree: tree}
}

func program(t testing.TB, text string, libraries ...string) *ir.Program {
	t.Helper()
	var opts Options
	for _, library := range libraries {
		opts.Libraries = append(opts.Libraries, parse(t, library))
	}
	return Link(parse(t, text), opts)
}

// section makes a clause.
func section(attributes, title string, blocks ...string) string {
	return fmt.Sprintf("<emu-clause %s>\n<h1>%s</h1>\n%s</emu-clause>\n", attributes, title, strings.Join(blocks, "\n"))
}

func steps(lines ...string) string {
	return "<emu-alg>\n1. " + strings.Join(lines, "\n1. ") + "\n</emu-alg>"
}

// grid makes a table of rows whose cells are separated by " / ".
func grid(attributes, headings string, rows ...string) string {
	text := "<emu-table " + attributes + "><table><tr><th>" + strings.ReplaceAll(headings, " / ", "<th>")
	for _, row := range rows {
		text += "<tr><td>" + strings.ReplaceAll(row, " / ", "<td>")
	}
	return text + "</table></emu-table>"
}

var typeKindNames = map[ir.TypeKind]string{
	ir.Unknown: "?", ir.LanguageValue: "value", ir.Undefined: "undefined", ir.Null: "null", ir.Boolean: "Boolean",
	ir.String: "String", ir.Symbol: "Symbol", ir.Number: "Number", ir.Integer: "integer", ir.Enum: "~",
	ir.ObjectType: "Object", ir.RecordType: "Record", ir.ListType: "List", ir.NormalCompletion: "normal", ir.ThrowCompletion: "throw",
}

func describeType(t *ir.Type) string {
	var args []string
	for _, arg := range t.Args {
		args = append(args, describeType(arg))
	}
	switch {
	case t.Kind == ir.Union:
		return strings.Join(args, "|")
	case t.Kind == ir.Enum:
		return "~" + t.Name + "~"
	case t.Name != "":
		return t.Name
	case args != nil:
		return typeKindNames[t.Kind] + "<" + args[0] + ">"
	}
	return typeKindNames[t.Kind]
}

func describeName(name string, optional bool, t *ir.Type) string {
	if optional {
		name += "?"
	}
	if t != nil {
		name += ": " + describeType(t)
	}
	return name
}

func describeFunc(fn *ir.Func) string {
	var params []string
	for _, p := range fn.Params {
		if p.Rest {
			p.Name = "..." + p.Name
		}
		params = append(params, describeName(p.Name, p.Optional, p.Type))
	}
	kind := strings.Fields("operation concrete internal case built-in early shorthand fragment")[fn.Kind]
	notation := strings.Fields("signature steps rules sentence equation table")[fn.Notation]
	text := describeName(fmt.Sprintf("%s %s %s(%s)", kind, notation, fn.Title, strings.Join(params, ", ")), false, fn.Result)
	if fn.Receiver != nil && fn.Receiver.Name != "" {
		text += " on " + fn.Receiver.Name
	}
	for _, p := range fn.Declared {
		text += " given " + p.Name
	}
	for _, p := range fn.Patches {
		text += " patched at " + p.StepID
	}
	return strings.ReplaceAll(text, "`", "'")
}

func expectFuncs(t *testing.T, p *ir.Program, want ...string) {
	t.Helper()
	var got []string
	for _, fn := range p.Funcs {
		if fn.Library {
			got = append(got, "library "+describeFunc(fn))
		} else {
			got = append(got, describeFunc(fn))
		}
	}
	if g, w := strings.Join(got, "\n"), strings.Join(want, "\n"); g != w {
		t.Errorf("got:\n%s\nwant:\n%s", g, w)
	}
}

func kindNamed(t *testing.T, p *ir.Program, name string) *ir.Kind {
	t.Helper()
	for _, k := range p.Kinds {
		if k.Name == name {
			return k
		}
	}
	t.Fatalf("there is no kind %q", name)
	return nil
}

// expectKind checks a kind against "Name < Parent {fields}".
func expectKind(t *testing.T, p *ir.Program, want string) {
	t.Helper()
	k := kindNamed(t, p, strings.TrimSpace(want[:strings.IndexAny(want, "<{")]))
	var fields []string
	for _, f := range k.Fields {
		fields = append(fields, describeName(f.Name, f.Optional, f.Type))
	}
	got := k.Name
	if k.Parent != "" {
		got += " < " + k.Parent
	}
	if got += " {" + strings.Join(fields, ", ") + "}"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
