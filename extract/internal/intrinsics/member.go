package intrinsics

import (
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A heading names a property or a function: "get Map.prototype.size", "Map.prototype [ %Symbol.iterator% ] ( )".
type heading struct {
	prefix     string // "get", "set" or empty
	owner, key string // with no owner, the key is the whole name
	symbol     bool
	intrinsic  bool // the name is between percent signs
	listed     bool // there is a parameter list
	elided     bool // it is "( . . . )": the function is defined elsewhere
	required   int
}

var (
	memberTitle = pattern(`^(?:(get|set) )?(%?[A-Za-z$][\w$.%]*) ?(?:\[ ?(\S+?) ?\])? ?(?:\((.*)\))?$`)
	parameter   = pattern(`(\.\.\. ?|… ?)?_\w+_`)

	initialValue = pattern(`^The (?:initial )?value of .*? is (.*)|^(The Number value for .*)`)
	ownAttribute = pattern(`^(?:This property|It|Its) |is an accessor property with attributes`)
	isAsync      = pattern(`^This async (?:function|method)`)
	isAnonymous  = pattern(`is an anonymous built-in function`)
)

func readHeading(title string) (h heading, ok bool) {
	m := memberTitle().FindStringSubmatch(title)
	if m == nil {
		return h, false
	}
	h = heading{prefix: m[1], key: strings.ReplaceAll(m[2], "%", ""), intrinsic: m[2][0] == '%', listed: strings.HasSuffix(title, ")")}
	if m[3] != "" {
		h.owner, h.key, h.symbol = h.key, symbolName(m[3]), true
	} else if dot := strings.LastIndexByte(h.key, '.'); dot > 0 {
		h.owner, h.key = h.key[:dot], h.key[dot+1:]
	}
	h.elided = strings.TrimSpace(m[4]) != "" && !strings.Contains(m[4], "_")
	required, _, _ := strings.Cut(m[4], "[")
	for _, p := range parameter().FindAllStringSubmatch(required, -1) {
		if p[1] == "" {
			h.required++
		}
	}
	if h.prefix == "set" {
		h.required = 1
	}
	return h, h.key != ""
}

// name returns the name of the object that the heading defines.
func (h heading) name() string {
	name := h.key
	if h.symbol {
		name = h.owner + "[" + h.key + "]"
	} else if h.owner != "" {
		name = h.owner + "." + h.key
	}
	return strings.TrimSpace(h.prefix + " " + name)
}

// readMember reads a clause whose heading names a property or a function.
func (r *reader) readMember(c *clause) {
	if name := symbolName(c.title); name != "" && isPath(name) {
		instance := &ir.Intrinsic{}
		r.readProperty(instance, heading{key: name, symbol: true}, c)
		if p, id := instance.Properties[0], c.node.Parent.Attr("id"); r.resolves(p.Value) {
			r.out.OfInstances[id] = append(r.out.OfInstances[id], p)
		}
		return
	}
	h, ok := readHeading(c.title)
	if !ok {
		return
	}
	owner := r.out.Named[h.owner]
	if h.owner == "" && c.within("Properties of the Global Object") {
		owner = r.global
	}
	if owner != nil {
		r.readProperty(owner, h, c)
	} else if h.owner == "" && h.listed && !h.elided && (h.intrinsic || r.isFunction(h.key)) {
		r.readFunction(h, c)
	}
}

func (r *reader) isFunction(name string) bool {
	o := r.out.Named[name]
	return o != nil && o.Function != nil
}

func (r *reader) readProperty(owner *ir.Intrinsic, h heading, c *clause) {
	p := r.property(owner, h.key, h.symbol, c.heading)
	stated := r.statedValue(c)
	switch {
	case h.prefix != "":
		if !p.IsAccessor() && p.Writable {
			r.accessor.apply(p)
		}
		if h.prefix == "get" {
			p.Get = r.readFunction(h, c)
		} else {
			p.Set = r.readFunction(h, c)
		}
	case stated.Kind != ir.NoInitial:
		p.Value = stated
	case h.listed && !h.elided:
		p.Value = objectNamed(r.readFunction(h, c).Name)
	case p.Value.Kind == ir.NoInitial:
		p.Value = objectNamed(h.name()) // described by a clause of its own
	}
	for _, s := range c.statements {
		if ownAttribute().MatchString(s.text) && attribute().MatchString(s.text) {
			if strings.Contains(s.text, "accessor") {
				r.accessor.apply(p)
			}
			attributesOf(p).with(s.text).apply(p)
		}
	}
}

// statedValue returns the value that the prose of a property's clause gives it.
func (r *reader) statedValue(c *clause) ir.Initial {
	steps := r.steps[c.node.Outer()]
	if steps != nil && steps.Kind == ir.Builtin {
		return ir.Initial{}
	}
	for _, s := range c.statements {
		m := initialValue().FindStringSubmatch(s.text)
		if m == nil || propertyOf().MatchString(s.text) {
			continue
		}
		if steps != nil && strings.Contains(s.text, "following steps") {
			return ir.Initial{Kind: ir.InitialComputed, Steps: steps}
		}
		return c.value(m[1] + m[2])
	}
	return ir.Initial{}
}

// readFunction reads the clause that gives a function its behaviour.
func (r *reader) readFunction(h heading, c *clause) *ir.Intrinsic {
	fresh := !r.isFunction(h.name())
	o := r.object(h.name(), c)
	fn := callable(o)
	if r.definedIn[o] == c.tree {
		return o // a second definition in one document is for hosts that have ECMA-402
	}
	if fresh {
		fn.Name, fn.Prefix = h.key, h.prefix
		if h.symbol {
			fn.Name = "[" + h.key + "]"
		}
		if c.says(isAnonymous) {
			fn.Name = ""
		}
	}
	steps := r.steps[c.node.Outer()]
	if fn.Length == unstated || steps != nil && !fn.Constructor {
		fn.Length = h.required
	}
	if steps != nil {
		r.definedIn[o] = c.tree
		fn.Steps, fn.Async = steps, c.says(isAsync)
	}
	if c.family != nil {
		fn.Template, fn.Member = c.family.alias, c.member
	}
	for _, s := range c.statements {
		r.describe(o, c, s.text)
	}
	return o
}
