// Package intrinsics reads the built-in objects of a specification from the
// headings and the prose of their clauses.
package intrinsics

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A reader holds the description while it is being built.
type reader struct {
	out    *ir.Intrinsics
	global *ir.Intrinsic
	steps  map[source.Span]*ir.Func // by the span of their clause
	byID   map[string]*markup.Node  // clauses and tables

	definedIn map[*ir.Intrinsic]*markup.Tree // the document that gave a function its steps
	families  map[string]*family             // by their alias
	// The attributes of a property whose clause gives none.
	data, accessor attributes
}

// Read describes the built-in objects of some documents, each of which may
// amend those before it. The program is the one that was linked from them.
func Read(prog *ir.Program, trees []*markup.Tree) *ir.Intrinsics {
	r := &reader{
		out:    &ir.Intrinsics{Named: map[string]*ir.Intrinsic{}, OfInstances: map[string][]*ir.Property{}},
		global: &ir.Intrinsic{},
		steps:  map[source.Span]*ir.Func{}, byID: map[string]*markup.Node{}, families: map[string]*family{},
		definedIn: map[*ir.Intrinsic]*markup.Tree{},
		data:      attributes{writable: true, configurable: true}, accessor: attributes{configurable: true},
	}
	for _, fn := range prog.Funcs {
		if (fn.Kind == ir.Builtin || fn.Kind == ir.Fragment) && fn.Clause != nil && r.steps[fn.Clause.Span] == nil {
			r.steps[fn.Clause.Span] = fn
		}
	}
	var clauses []*clause
	for _, tree := range trees {
		clauses = append(clauses, r.survey(tree)...)
	}
	for _, c := range clauses {
		r.readConventions(c)
	}
	clauses = r.instantiate(clauses)
	for _, c := range clauses {
		r.readObject(c)
	}
	for _, c := range clauses {
		r.readMember(c)
	}
	r.finish()
	return r.out
}

// survey returns the clauses that may describe objects, and reads the tables of Symbols.
func (r *reader) survey(tree *markup.Tree) []*clause {
	var clauses []*clause
	tree.Root.Walk(func(n *markup.Node) bool {
		switch n.Element {
		case markup.Table:
			r.byID[n.Attr("id")] = n
			rows := cells(n)
			r.readSymbols(rows)
			r.readAccessorFields(rows)
		case markup.Clause:
			if kind := n.Attr("type"); n.HasAttr("example") || kind != "" && kind != "built-in function" {
				return true
			}
			r.byID[n.Attr("id")] = n
			if c := newClause(tree, n); c != nil {
				clauses = append(clauses, c)
			}
			return true
		}
		return false
	})
	return clauses
}

// readAccessorFields reads the table of attributes, in which the getter comes before the setter.
func (r *reader) readAccessorFields(rows [][]string) {
	if len(rows) == 0 || rows[0][0] != "Attribute Name" {
		return
	}
	var names []string
	for _, row := range rows {
		if slices.Contains(row, "accessor property") {
			names = append(names, strings.Trim(row[0], "[]"))
		}
	}
	if len(names) == 2 {
		r.out.Getter, r.out.Setter = names[0], names[1]
	}
}

func (r *reader) readSymbols(rows [][]string) {
	if len(rows) == 0 || len(rows[0]) < 2 || rows[0][1] != "[[Description]]" {
		return
	}
	for _, row := range rows[1:] {
		if len(row) < 2 {
			continue
		}
		name, description := symbolName(row[0]), readValue(row[1])
		if name == "" || description.Kind != ir.InitialString {
			continue
		}
		r.out.Symbols = slices.DeleteFunc(r.out.Symbols, func(s ir.WellKnownSymbol) bool { return s.Name == name })
		r.out.Symbols = append(r.out.Symbols, ir.WellKnownSymbol{Name: name, Description: description.Text})
	}
}

// readConventions reads what a clause says of properties and families in general.
func (r *reader) readConventions(c *clause) {
	for _, s := range c.statements {
		switch {
		case strings.HasPrefix(s.text, "Every other data property described"):
			r.data = r.data.with(s.text)
		case strings.HasPrefix(s.text, "Every accessor property described"):
			r.accessor = r.accessor.with(s.text)
		default:
			r.readFamily(s)
		}
	}
}

// object returns the object with a name, which it makes if there is none.
func (r *reader) object(name string, c *clause) *ir.Intrinsic {
	o := r.out.Named[name]
	if o == nil {
		o = &ir.Intrinsic{Name: name, Span: c.heading}
		r.out.Named[name] = o
		r.out.Objects = append(r.out.Objects, o)
	}
	return o
}

// property returns an object's property, which it adds if there is none.
func (r *reader) property(o *ir.Intrinsic, key string, symbol bool, at source.Span) *ir.Property {
	if p := find(o, key, symbol); p != nil {
		return p
	}
	p := &ir.Property{Key: key, Symbol: symbol, Span: at}
	r.data.apply(p)
	o.Properties = append(o.Properties, p)
	return p
}

func find(o *ir.Intrinsic, key string, symbol bool) *ir.Property {
	for _, p := range o.Properties {
		if p.Key == key && p.Symbol == symbol {
			return p
		}
	}
	return nil
}

// finish supplies what goes without saying, and drops what names no object.
func (r *reader) finish() {
	r.exposeSymbols()
	for _, o := range r.out.Objects {
		if dot := strings.LastIndexByte(o.Name, '.'); dot > 0 && isPath(o.Name) {
			if owner, key := r.out.Named[o.Name[:dot]], o.Name[dot+1:]; owner != nil && find(owner, key, false) == nil {
				r.property(owner, key, false, o.Span).Value = objectNamed(o.Name)
			}
		}
		if o.Function != nil {
			o.Function.Length = max(o.Function.Length, 0)
		}
		if o.Prototype.Kind == ir.NoInitial || !r.resolves(o.Prototype) {
			o.Prototype = r.usualPrototype(o)
		}
	}
	for _, o := range append(slices.Clip(r.out.Objects), r.global) {
		o.Properties = slices.DeleteFunc(o.Properties, func(p *ir.Property) bool {
			known := p.IsAccessor() || p.Value.Kind != ir.NoInitial && r.resolves(p.Value)
			if !known {
				r.out.Unread = append(r.out.Unread, p.Span)
			}
			return !known
		})
	}
	r.out.Globals = r.global.Properties
}

// exposeSymbols adds the properties that the names of well-known Symbols imply:
// %Symbol.x% means the property "x" of %Symbol%, whether or not that has a clause.
func (r *reader) exposeSymbols() {
	for _, s := range r.out.Symbols {
		name, key, _ := strings.Cut(s.Name, ".")
		if owner := r.out.Named[name]; owner != nil && find(owner, key, false) == nil {
			value := ir.Initial{Kind: ir.InitialSymbol, Text: s.Name}
			owner.Properties = append(owner.Properties, &ir.Property{Key: key, Span: owner.Span, Value: value})
		}
	}
}

func (r *reader) usualPrototype(o *ir.Intrinsic) ir.Initial {
	name := "Object.prototype"
	if o.Function != nil && o.Name != "Function.prototype" {
		name = "Function.prototype"
	}
	if usual := r.out.Named[name]; usual == nil || usual == o {
		return ir.Initial{Kind: ir.InitialNull}
	}
	return objectNamed(name)
}

// resolves reports whether a value names nothing that is missing. It enters a
// name that leads through properties among the named objects.
func (r *reader) resolves(v ir.Initial) bool {
	switch v.Kind {
	case ir.InitialSymbol:
		return slices.ContainsFunc(r.out.Symbols, func(s ir.WellKnownSymbol) bool { return s.Name == v.Text })
	case ir.InitialObject:
		o := r.out.Lookup(v.Text)
		if o != nil {
			r.out.Named[v.Text] = o
		}
		return o != nil
	}
	return true
}
