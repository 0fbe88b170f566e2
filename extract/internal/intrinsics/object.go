package intrinsics

import (
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

const path = `[A-Za-z$][\w$]*(?:\.[\w$]+)*`

var (
	wholePath   = pattern(`^` + path + `$`)
	objectTitle = pattern(`^(?:The|Properties of(?: the)?) (%?)(` + path + `)%? ` +
		`(Constructors?|Prototype Objects?|(?:Intrinsic )?Object)$`)

	isIntrinsic   = pattern(`^is (?:the intrinsic object )?%(` + path + `)%(?: \(|$)`)
	isOrdinary    = pattern(`^is an ordinary object`)
	isGlobal      = pattern(`^is the initial value of the \*"(\w+)"\* property of the global object`)
	isFunction    = pattern(`^is (?:itself )?a (?:standard )?(built-in|constructor) function object`)
	isExotic      = pattern(`(?:^|Thus, it )is an? ([\w ]+ exotic object)`)
	alwaysReturns = pattern(`^accepts any arguments and returns (.*) when invoked`)
	hasSlot       = pattern(`(?:^|; it )has an? \[\[(\w+)\]\] internal slot (?:whose value is|with the value) (.*)`)
	slotOf        = pattern(`^The value of the \[\[(\w+)\]\] internal slot of (?:this function|the [\w.% ]+?) is (.*)`)
	hasProperty   = pattern(`^has an? \*"(\w+)"\* property whose (?:initial )?value is (.*)`)
	propertyOf    = pattern(`^The (?:(?:initial )?value of the )?\*"(length|name)"\* property of ` +
		`(?:this (?:function|method)|the \S+ (?:constructor|function|method)(?: function)?) (?:is (.*)|has the attributes)`)
)

func isPath(name string) bool { return wholePath().MatchString(name) }

// readObject reads a clause such as "The Map Constructor" or "Properties of the Map Prototype Object".
func (r *reader) readObject(c *clause) {
	m := objectTitle().FindStringSubmatch(c.title)
	if m == nil {
		return
	}
	name, noun := m[2], m[3]
	constructor := strings.HasPrefix(noun, "Constructor")
	switch {
	case strings.HasPrefix(noun, "Prototype"):
		name += ".prototype"
	case !constructor && m[1] == "" && !c.says(isIntrinsic) && !c.says(isOrdinary):
		return // "The Global Object"
	}
	o := r.object(name, c)
	if constructor {
		callable(o).Constructor = true
	}
	for _, s := range c.statements {
		r.describe(o, c, s.text)
	}
}

// callable makes an object a function, named by the last part of its own name.
func callable(o *ir.Intrinsic) *ir.BuiltinFunction {
	if o.Function == nil {
		o.Function = &ir.BuiltinFunction{Name: o.Name[strings.LastIndexByte(o.Name, '.')+1:], Length: unstated}
	}
	return o.Function
}

// unstated is the length of a function until its prose or its heading gives one.
const unstated = -1

// describe applies a statement, if it is one about an object.
func (r *reader) describe(o *ir.Intrinsic, c *clause, text string) {
	var m []string
	matches := func(words func() *regexp.Regexp) bool {
		m = words().FindStringSubmatch(text)
		return m != nil
	}
	switch {
	case matches(isIntrinsic):
		r.out.Named[m[1]] = o
	case matches(isGlobal):
		r.property(r.global, m[1], false, c.heading).Value = objectNamed(o.Name)
	case matches(isFunction):
		fn := callable(o)
		fn.Constructor = fn.Constructor || m[1] == "constructor"
	case matches(alwaysReturns):
		callable(o).Result = readValue(m[1])
	case matches(isExotic):
		o.Exotic = m[1]
	case matches(hasSlot), matches(slotOf):
		setSlot(o, m[1], readValue(m[2]))
	case matches(hasProperty), matches(propertyOf):
		r.setProperty(o, c, m[1], c.value(m[2]), text)
	}
}

func setSlot(o *ir.Intrinsic, name string, v ir.Initial) {
	switch {
	case v.Kind == ir.NoInitial:
	case name == "Prototype":
		o.Prototype = v
	case name == "Extensible":
		o.NotExtensible = v.Kind == ir.InitialFalse
	default:
		o.Slots = append(o.Slots, ir.InitialSlot{Name: name, Value: v})
	}
}

// setProperty gives a property a value, attributes or both. A function is made
// with its "length" and "name", so they are listed only if their attributes are given.
func (r *reader) setProperty(o *ir.Intrinsic, c *clause, key string, v ir.Initial, text string) {
	fn := o.Function
	if fn != nil && (key == "length" || key == "name") {
		if key == "length" && v.Kind == ir.InitialNumber {
			fn.Length = int(v.Number)
		} else if key == "name" && v.Kind == ir.InitialString {
			fn.Name = strings.TrimPrefix(v.Text, fn.Prefix+" ")
		}
		if !attribute().MatchString(text) {
			return
		}
		v = ir.Initial{Kind: ir.InitialString, Text: fn.Name}
		if key == "length" {
			v = ir.Initial{Kind: ir.InitialNumber, Number: float64(max(fn.Length, 0))}
		}
	}
	p := r.property(o, key, false, c.heading)
	p.Value = v
	r.data.with(text).apply(p)
}
