package host

import (
	"cmp"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func (h *Host) makeSymbols() {
	for _, s := range h.spec.intrinsics.Symbols {
		symbol := h.m.NewSymbol()
		h.m.Set(symbol, "Description", interp.String(s.Description))
		h.symbols[s.Name] = symbol
	}
}

// newRealm makes a realm with the host's globals. Its first context is left running.
func (h *Host) newRealm() value {
	h.must(h.m.Call("InitializeHostDefinedRealm"))
	return h.currentRealm()
}

func (h *Host) defineGlobals(args []value) value {
	global := args[0]
	h.defineFunction(global, "print", 1, h.print)
	if h.opts.Test262 {
		h.defineValue(global, "$262", h.newTestObject(global))
	}
	return value{}
}

func (h *Host) print(args []value) value {
	words := make([]string, len(args))
	for i, arg := range args {
		text := h.m.Call("ToString", arg)
		if text.IsAbrupt() {
			return text
		}
		words[i] = text.Unwrap().GoString()
		h.m.Spend(len(words[i]))
	}
	if write := h.run.program.Print; write != nil {
		write(strings.Join(words, " "))
	}
	return interp.Undefined
}

// A realmBuilder makes the built-in objects of one realm.
type realmBuilder struct {
	*Host
	realm value
	made  map[*ir.Intrinsic]value
}

// makeIntrinsics makes every object first, since properties refer to them in cycles.
func (h *Host) makeIntrinsics(args []value) value {
	m, described := h.m, h.spec.intrinsics
	b := &realmBuilder{Host: h, realm: args[1], made: make(map[*ir.Intrinsic]value, len(described.Objects))}
	record := args[0]
	for _, s := range described.Symbols {
		m.Set(record, "%"+s.Name+"%", h.symbols[s.Name])
	}
	for _, o := range described.Objects {
		m.Set(record, "%"+o.Name+"%", b.object(o))
	}
	h.inContext(b.realm, interp.Null, func() {
		for _, o := range described.Objects {
			h.define(b.made[o], o.Properties, b.realm)
			if o.Exotic != "" { // only now, since exotic methods rely on properties such as "length"
				h.makeExotic(b.made[o], o.Exotic)
			}
			if o.NotExtensible {
				m.Set(b.made[o], "Extensible", interp.False)
			}
		}
	})
	return value{}
}

func (h *Host) define(object value, properties []*ir.Property, realm value) {
	for _, p := range properties {
		key := interp.String(p.Key)
		if p.Symbol {
			key = h.symbols[p.Key]
		}
		if isPresent(key) {
			h.must(h.m.Call("DefinePropertyOrThrow", object, key, h.descriptorOf(p, realm)))
		}
	}
}

// defineFrom gives a new object the properties that a clause lists, past any exotic [[DefineOwnProperty]].
func (h *Host) defineFrom(args []value) value {
	for _, p := range h.spec.intrinsics.OfInstances[args[1].GoString()] {
		h.m.SetEntry(args[0].Record(), h.symbols[p.Key], h.descriptorOf(p, h.currentRealm()).Record())
	}
	return value{}
}

// object makes an object without its properties, after its prototype.
func (b *realmBuilder) object(o *ir.Intrinsic) value {
	if v, started := b.made[o]; started {
		if !isPresent(v) {
			b.m.Fail("%" + o.Name + "% is its own prototype")
		}
		return v
	}
	b.made[o] = value{}
	m, prototype := b.m, interp.Null
	if o.Prototype.Kind == ir.InitialObject {
		prototype = b.object(b.spec.intrinsics.Named[o.Prototype.Text])
	}
	var slots []value
	for _, slot := range o.Slots {
		slots = append(slots, m.FieldName(slot.Name))
	}
	var v value
	if o.Function != nil {
		v = b.function(o, m.NewList(slots...), prototype)
	} else {
		v = m.Call("OrdinaryObjectCreate", prototype, m.NewList(slots...))
	}
	for _, slot := range o.Slots {
		m.Set(v, slot.Name, b.initial(slot.Value, b.realm))
	}
	b.made[o] = v
	return v
}

func (b *realmBuilder) function(o *ir.Intrinsic, slots, prototype value) value {
	m, fn := b.m, o.Function
	args := []value{b.behaviour(o), interp.Integer(int64(fn.Length)), interp.String(fn.Name), slots, b.realm, prototype}
	if fn.Prefix != "" || fn.Async {
		var prefix value
		if fn.Prefix != "" {
			prefix = interp.String(fn.Prefix)
		}
		args = append(args, prefix)
	}
	if create := b.spec.prog.Operations["CreateBuiltinFunction"]; fn.Async && create != nil && len(create.Params) > len(args) {
		args = append(args, interp.True)
	}
	f := m.Call("CreateBuiltinFunction", args...)
	if fn.Constructor {
		m.Install(f, b.builtinConstruct(), "")
	}
	return f
}

// behaviour returns what a built-in function does: its steps, or else what its prose says.
func (h *Host) behaviour(o *ir.Intrinsic) value {
	fn := o.Function
	if steps := cmp.Or(h.spec.borrowed[o.Name], fn.Steps); steps != nil {
		return h.m.Behaviour(steps, fn.Member)
	}
	if run := standInNamed(o.Name); run != nil {
		return h.closure(func(args []value) value { return run(h, args) })
	}
	return h.closure(func([]value) value {
		if fn.Result.Kind == ir.NoInitial {
			h.m.GiveUp(o.Name + " has no steps")
		}
		return h.initial(fn.Result, h.currentRealm())
	})
}

// makeExotic gives an object the internal methods of the clause whose title names a kind: "Array Exotic Objects".
func (h *Host) makeExotic(object value, name string) {
	for _, fn := range h.spec.prog.Funcs {
		if fn.Kind != ir.InternalMethod || fn.Clause == nil || fn.Clause.Parent == nil {
			continue
		}
		if parent := fn.Clause.Parent; strings.EqualFold(parent.Title, name+"s") {
			h.m.Install(object, parent.ID, fn.Owner)
			return
		}
	}
	h.m.GiveUp("no clause defines the " + name + "s")
}

// builtinConstruct returns the id of the clause that defines [[Construct]] for built-in functions.
func (h *Host) builtinConstruct() string {
	if method := h.spec.prog.Methods["[[Construct]]"]; method != nil {
		for _, fn := range method.Concretes {
			if parent := fn.Clause.Parent; parent != nil && strings.HasPrefix(parent.Title, "Built-in Function") {
				return fn.Clause.ID
			}
		}
	}
	h.m.GiveUp("nothing defines [[Construct]] for built-in functions")
	return ""
}

// findIntrinsic returns the intrinsic with a name that is not its first: an alias, or a path through properties.
func (h *Host) findIntrinsic(args []value) value {
	if o := h.spec.intrinsics.Lookup(strings.Trim(args[0].GoString(), "%")); o != nil {
		return h.m.Get(args[1], "%"+o.Name+"%")
	}
	return value{}
}

func (h *Host) intrinsic(o *ir.Intrinsic, realm value) value {
	if o == nil {
		return interp.Undefined
	}
	return h.m.Get(h.m.Get(realm, "Intrinsics"), "%"+o.Name+"%")
}

func (h *Host) initial(v ir.Initial, realm value) value {
	switch v.Kind {
	case ir.InitialNull:
		return interp.Null
	case ir.InitialTrue, ir.InitialFalse:
		return interp.Boolean(v.Kind == ir.InitialTrue)
	case ir.InitialNumber:
		return interp.Number(v.Number)
	case ir.InitialString:
		return interp.String(v.Text)
	case ir.InitialSymbol:
		return h.symbols[v.Text]
	case ir.InitialObject:
		return h.intrinsic(h.spec.intrinsics.Named[v.Text], realm)
	case ir.InitialGlobalThis:
		return h.m.Get(h.m.Get(realm, "GlobalEnv"), "GlobalThisValue")
	case ir.InitialComputed:
		return h.must(h.m.Apply(h.m.Behaviour(v.Steps, "")))
	default:
		return interp.Undefined
	}
}

func (h *Host) descriptorOf(p *ir.Property, realm value) value {
	if !p.IsAccessor() {
		return h.dataDescriptor(h.initial(p.Value, realm), p)
	}
	described := h.spec.intrinsics
	if described.Getter == "" {
		h.m.GiveUp("no table of attributes says which hold the functions of an accessor property")
	}
	d := h.descriptor(p)
	h.m.Set(d, described.Getter, h.intrinsic(p.Get, realm))
	h.m.Set(d, described.Setter, h.intrinsic(p.Set, realm))
	return d
}

func (h *Host) descriptor(attributes *ir.Property) value {
	d := h.m.NewRecord("Property Descriptor")
	h.m.Set(d, "Enumerable", interp.Boolean(attributes.Enumerable))
	h.m.Set(d, "Configurable", interp.Boolean(attributes.Configurable))
	return d
}

func (h *Host) dataDescriptor(v value, attributes *ir.Property) value {
	d := h.descriptor(attributes)
	h.m.Set(d, "Value", v)
	h.m.Set(d, "Writable", interp.Boolean(attributes.Writable))
	return d
}

func (h *Host) globalNames([]value) value {
	var names []value
	for _, p := range h.spec.intrinsics.Globals {
		names = append(names, interp.String(p.Key))
	}
	return h.m.NewList(names...)
}

func (h *Host) globalProperty(args []value) value {
	name := args[0].GoString()
	for _, p := range h.spec.intrinsics.Globals {
		if p.Key == name {
			return h.descriptorOf(p, args[1])
		}
	}
	h.m.Fail("the global object has no specified property " + name)
	return value{}
}

// defineValue adds a property that is writable, configurable and not enumerable.
func (h *Host) defineValue(object value, key string, v value) {
	d := h.dataDescriptor(v, &ir.Property{Writable: true, Configurable: true})
	h.must(h.m.Call("DefinePropertyOrThrow", object, interp.String(key), d))
}

func (h *Host) defineFunction(object value, name string, length int64, run func(args []value) value, slots ...value) {
	f := h.m.Call("CreateBuiltinFunction", h.closure(run), interp.Integer(length), interp.String(name), h.m.NewList(slots...))
	h.defineValue(object, name, f)
}

func (h *Host) closure(run func(args []value) value) value {
	return h.m.Closure(func(_ *interp.Machine, args []value) value { return run(args) })
}

// inContext calls a function in an execution context of its own, which is in no function.
func (h *Host) inContext(realm, scriptOrModule value, run func()) {
	context := h.m.NewRecord("execution context")
	h.m.Set(context, "Function", interp.Null)
	h.m.Set(context, "Realm", realm)
	h.m.Set(context, "ScriptOrModule", scriptOrModule)
	h.m.PushContext(context)
	run()
	h.m.RemoveContext(context)
}
