package debug

import (
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
)

// A row is a value as the page shows it, with its parts if it is unfolded.
type row struct {
	Name string   `json:"name"`
	Role nameRole `json:"role"`
	// Completion is the [[Type]] of a Completion Record. Kind and Text are then those of its [[Value]].
	Completion string    `json:"completion,omitempty"`
	Kind       valueKind `json:"kind,omitempty"`
	Text       string    `json:"text"`
	Remark     string    `json:"remark,omitempty"` // such as the attributes of a property
	Folds      bool      `json:"folds,omitempty"`
	Rows       []row     `json:"rows,omitempty"`
}

// A nameRole says what a row's name is.
type nameRole string

const (
	aliasName nameRole = "alias"
	fieldName nameRole = "field"
	keyName   nameRole = "key" // of a property or a binding
	otherName nameRole = "other"
)

// unfolded says which rows are unfolded, by their names, and which within those.
type unfolded map[string]unfolded

// A part is a row that is yet to be described.
type part struct {
	name   string
	role   nameRole
	value  interp.Value
	remark string
	// parts, if it has any, stands in the place of those of the value.
	parts parts
}

// parts is a sequence that may be too long to make.
type parts struct {
	count int
	at    func(int) part
}

func listed(all []part) parts { return parts{len(all), func(i int) part { return all[i] }} }

func (p parts) followedBy(more parts) parts {
	return parts{p.count + more.count, func(i int) part {
		if i < p.count {
			return p.at(i)
		}
		return more.at(i - p.count)
	}}
}

func (p parts) reversed() parts {
	return parts{p.count, func(i int) part { return p.at(p.count - 1 - i) }}
}

const maxRows = 100 // at one level; more are put into groups

// grouped returns at most maxRows parts, which hold all of p.
func (p parts) grouped() parts {
	size := 1
	for size*maxRows < p.count {
		size *= maxRows
	}
	if size == 1 {
		return p
	}
	return parts{(p.count + size - 1) / size, func(group int) part {
		from := group * size
		count := min(size, p.count-from)
		return part{
			name: p.at(from).name + " … " + p.at(from+count-1).name, role: otherName,
			parts: parts{count, func(i int) part { return p.at(from + i) }},
		}
	}}
}

// An inspector reads values straight from the heap, so no getter, trap or step runs.
type inspector struct{ m *interp.Machine }

func (in inspector) rows(all parts, open unfolded) []row {
	all = all.grouped()
	rows := make([]row, all.count)
	for i := range rows {
		p := all.at(i)
		if p.parts.count == 0 {
			p.parts = in.partsOf(p.value)
		}
		rows[i] = row{Name: p.name, Role: p.role, Completion: completionName(p.value), Remark: p.remark, Folds: p.parts.count > 0}
		if p.value.Kind() != interp.KindAbsent {
			rows[i].Kind, rows[i].Text = kindOf(p.value), in.preview(p.value.Unwrap(), true)
		}
		if node := p.value.Unwrap(); node.Kind() == interp.KindNode && p.remark == "" && !strings.HasSuffix(p.name, nonterminal(node)) {
			rows[i].Remark = nonterminal(node)
		}
		if within, ok := open[p.name]; ok {
			rows[i].Rows = in.rows(p.parts, within)
		}
	}
	return rows
}

func nonterminal(node interp.Value) string { return node.ParseNode().Form.Owner.Name }

func completionName(v interp.Value) string {
	if kindOf(v) == internalValue {
		return "" // a tail call travels as if it were thrown
	}
	switch v.Completion() {
	case interp.Normal:
		return "normal"
	case interp.Throw:
		return "throw"
	case interp.Return:
		return "return"
	case interp.Break:
		return "break"
	case interp.Continue:
		return "continue"
	default:
		return ""
	}
}

// partsOf returns what a value unfolds to. A Completion Record unfolds as its [[Value]] does.
func (in inspector) partsOf(v interp.Value) parts {
	if target, ok := in.m.Target(v); ok {
		return listed([]part{field("Value", v.Unwrap()), field("Target", target)})
	}
	switch v = v.Unwrap(); v.Kind() {
	case interp.KindObject:
		return in.entries(v, in.property).followedBy(in.fields(v))
	case interp.KindRecord:
		return in.entries(v, in.binding).followedBy(in.fields(v))
	case interp.KindList:
		items := v.List().Items()
		return parts{len(items), func(i int) part { return element(i, items[i]) }}
	case interp.KindBlock:
		bytes := v.Block().Bytes
		return parts{len(bytes), func(i int) part { return element(i, interp.Integer(int64(bytes[i]))) }}
	case interp.KindString:
		return pieces(v.Units(), interp.StringOf)
	case interp.KindText:
		return pieces(v.CodePoints(), interp.Text)
	case interp.KindNode:
		return children(v.ParseNode())
	case interp.KindClosure:
		_, captures := v.Steps()
		return parts{len(captures), func(i int) part { return part{name: captures[i].Name, role: aliasName, value: captures[i].Value} }}
	default:
		return parts{}
	}
}

func field(name string, v interp.Value) part {
	return part{name: "[[" + name + "]]", role: fieldName, value: v}
}

func element(i int, v interp.Value) part {
	return part{name: strconv.Itoa(i), role: otherName, value: v}
}

// pieces divides a text that is too long for one row.
func pieces[T uint16 | rune](text []T, valueOf func([]T) interp.Value) parts {
	if len(text) <= maxShownText {
		return parts{}
	}
	return parts{(len(text) + maxShownText - 1) / maxShownText, func(i int) part {
		from := i * maxShownText
		return element(from, valueOf(text[from:min(from+maxShownText, len(text))]))
	}}
}

// children returns those of a node, each at the end of the chain productions that match the same text.
func children(n *syntax.Node) parts {
	if n.IsToken() {
		return parts{}
	}
	all := n.Children()
	return parts{len(all), func(i int) part {
		child := all[i]
		for !child.IsToken() && child.Form.Chain() != "" && sameText(child, child.Child(0)) {
			child = child.Child(0)
		}
		return element(i, interp.Node(child))
	}}
}

func (in inspector) fields(of interp.Value) parts {
	names := in.m.Fields(of.Record())
	return parts{len(names), func(i int) part {
		p := field(names[i], in.m.Get(of, names[i]))
		if isContext(of) { // whose components are written without brackets
			p.name = names[i]
		}
		return p
	}}
}

func isContext(v interp.Value) bool { return strings.HasSuffix(v.Record().Kind(), "execution context") }

// entries returns the properties of an object, or the bindings of an Environment Record.
func (in inspector) entries(of interp.Value, describe func(entry interp.Value) part) parts {
	return in.entriesFor(of, of.Record().Keys(), describe)
}

func (in inspector) entriesFor(of interp.Value, keys []interp.Value, describe func(entry interp.Value) part) parts {
	return parts{len(keys), func(i int) part {
		p := describe(of.Record().Entry(keys[i]))
		p.name, p.role = in.key(keys[i]), keyName
		return p
	}}
}

const accessor = "accessor"

func (in inspector) property(attributes interp.Value) part {
	var remarks []string
	p := part{value: in.m.Get(attributes, "Value")}
	if p.value.Kind() == interp.KindAbsent {
		p.parts, remarks = in.fields(attributes), []string{accessor}
	}
	for _, name := range []string{"Writable", "Enumerable", "Configurable"} {
		if in.m.Get(attributes, name) == interp.False {
			remarks = append(remarks, "non-"+strings.ToLower(name))
		}
	}
	p.remark = strings.Join(remarks, ", ")
	return p
}

func (in inspector) binding(binding interp.Value) part {
	switch module := in.m.Get(binding, "Module"); {
	case module.Kind() == interp.KindRecord:
		return part{remark: "imported", value: in.imported(module, in.m.Get(binding, "Name"))}
	case in.m.Get(binding, "Initialized") == interp.False:
		return part{remark: "uninitialized"}
	case in.m.Get(binding, "Mutable") == interp.False:
		return part{remark: "immutable", value: in.m.Get(binding, "Value")}
	default:
		return part{value: in.m.Get(binding, "Value")}
	}
}

// imported returns the value of a binding of a module, or the zero Value if it has none yet.
func (in inspector) imported(module, name interp.Value) interp.Value {
	if env := in.get(module, "Environment"); env.Kind() == interp.KindRecord {
		if target := env.Record().Entry(name); in.get(target, "Initialized") == interp.True {
			return in.get(target, "Value")
		}
	}
	return interp.Value{}
}

// get returns a field or a slot, and the zero Value if a value has none such.
func (in inspector) get(of interp.Value, name string) interp.Value {
	if hasFields(of) {
		return in.m.Get(of, name)
	}
	return interp.Value{}
}

func hasFields(v interp.Value) bool {
	kind := v.Kind()
	return v.Completion() == interp.NoCompletion && (kind == interp.KindRecord || kind == interp.KindObject || kind == interp.KindSymbol)
}

// own returns the value of an own data property, or the zero Value.
func (in inspector) own(object interp.Value, key string) interp.Value {
	if !hasFields(object) {
		return interp.Value{}
	}
	return in.get(object.Record().Entry(interp.String(key)), "Value")
}
