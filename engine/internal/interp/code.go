package interp

// The compiled forms of an expression, a condition and a statement. A statement
// gives the zero Value to go on, and any other to return it.
type (
	expression func(frame) Value
	condition  func(frame) bool
	statement  func(frame) Value
)

// An instruction is a step, a part of one, or a jump between steps.
type instruction struct {
	action action
	when   bool // the result of a test on which to jump
	wraps  bool // see exit
	site   siteID
	jump   int32 // where to

	slot, from slot
	field      field

	// If exit is set, the instruction is of an inlined operation. To return is then
	// to wrap the value if the operation does, to store it in result, and to go to exit.
	exit   int32
	result slot

	simple simple // a value; for branchOnKind, its bits are a set of kinds
	term   *term
	test   *test
}

// A test is what a branch asks: of the frame, or else of the value in a slot.
type test struct {
	holds condition
	fits  typeTest
}

// A simple is a Value that holds no pointer, and that no other stands for.
type simple struct {
	bits uint64
	tag  tag
}

func simpleOf(v Value) simple { return simple{v.bits, v.tag} }

func (s simple) value() Value { return Value{bits: s.bits, tag: s.tag} }

func (s simple) is(v Value) bool { return v.tag == s.tag && v.bits == s.bits }

type action uint8

// sparse spaces the cases of a switch so that it is compiled to comparisons, not to a table of jumps. Many
// virtual machines keep the processor from predicting a jump or a call whose target varies.
const sparse = 5

const (
	store      action = iota * sparse // term to slot
	storeEntry                        // the same, for a term of one shape; see directAction
	storeRecord
	storeSlot  // from to slot
	storeValue // simple to slot
	storeField // the field of from to slot
	setField   // from to the field of slot
	setToValue // simple to the field of slot
	copyField  // the field of from to that of slot
	perform    // eval, and drop the value
	pass       // only note that the step is reached
	branch     // on test
	branchOnKind
	branchOnValue
	branchOnType
	branchOnHas
	branchOnField // whether the field of slot is simple
	jump
	loop // a jump backwards
	fail // an assertion

	// These may return.

	storeUnwrapped // store, with "?"
	methodUnwrapped
	returnCall
	returnMethod
	unwrapSlot
	carryOut // term is a statement
	returnResult
	returnValue
	returnSlot
	end // of the steps of a loop
)

// directAction returns the action that does the instruction's work, with no look at its term's shape where there is one for that.
func (in *instruction) directAction() action {
	if in.term == nil || in.term.asserted {
		return in.action
	}
	switch (shapedAction{in.action, in.term.shape}) {
	case shapedAction{store, entryOf}:
		return storeEntry
	case shapedAction{store, recordOf}:
		return storeRecord
	case shapedAction{storeUnwrapped, methodCall}:
		return methodUnwrapped
	case shapedAction{returnResult, operationCall}:
		return returnCall
	case shapedAction{returnResult, methodCall}:
		return returnMethod
	default:
		return in.action
	}
}

type shapedAction struct {
	action action
	shape  shape
}

// execute runs instructions until one returns.
func (m *Machine) execute(code []instruction, fp frame) Value {
	caller := m.at
	for pc := 0; ; {
		in := &code[pc]
		pc++
		m.at = in.site
		m.coverage.reached[in.site%maxSites] = 1
		var v Value
		switch in.action {
		case store:
			*fp.at(in.slot) = in.term.get(fp)
		case storeEntry:
			*fp.at(in.slot) = in.term.entry(fp)
		case storeRecord:
			*fp.at(in.slot) = in.term.record.make(m, fp)
		case storeSlot:
			*fp.at(in.slot) = *fp.at(in.from)
		case storeValue:
			*fp.at(in.slot) = in.simple.value()
		case storeField:
			place := fp.at(in.from).place(in.field)
			if place == nil || place.tag == KindAbsent {
				place = m.readSlowly(*fp.at(in.from), in.field)
			}
			*fp.at(in.slot) = *place
		case setToValue:
			m.write(fp.at(in.slot), in.field, in.simple.value())
		case copyField:
			m.write(fp.at(in.slot), in.field, *m.fieldOf(fp.at(in.from), in.field))
		case setField:
			m.write(fp.at(in.slot), in.field, present(*fp.at(in.from)))
		case perform:
			in.term.get(fp)
		case pass:
		case branch:
			pc = in.next(pc, in.test.holds(fp))
		case branchOnKind:
			pc = in.next(pc, in.simple.bits>>fp.at(in.slot).tag&1 != 0)
		case branchOnValue:
			pc = in.next(pc, in.simple.is(*fp.at(in.slot)))
		case branchOnType:
			pc = in.next(pc, in.test.fits(*fp.at(in.slot)))
		case branchOnHas:
			of := fp.at(in.slot)
			pc = in.next(pc, withFields>>of.tag&1 != 0 && (*Record)(of.ptr).has(in.field))
		case branchOnField:
			pc = in.next(pc, in.simple.is(*m.fieldOf(fp.at(in.slot), in.field)))
		case jump:
			pc = int(in.jump)
		case loop:
			pc = int(in.jump)
			m.budget.spend(1)
		case fail:
			panic(misstep("the assertion does not hold"))
		case storeUnwrapped:
			v = fp.at(in.slot).setUnwrapped(in.term.get(fp))
		case methodUnwrapped:
			of := in.term.of.get(fp)
			v = fp.at(in.slot).setUnwrapped(in.term.method(of).enter(in.term.args, fp, of))
		case returnCall:
			v = in.term.fn.enter(in.term.args, fp, Value{})
		case returnMethod:
			of := in.term.of.get(fp)
			v = in.term.method(of).enter(in.term.args, fp, of)
		case unwrapSlot:
			v = fp.at(in.slot).setUnwrapped(*fp.at(in.slot))
		case carryOut:
			v = in.term.eval(fp)
		case returnResult:
			v = present(in.term.get(fp))
		case returnValue:
			v = in.simple.value()
		case returnSlot:
			v = present(*fp.at(in.slot))
		case end:
			m.at = caller
			return Value{}
		}
		if v.tag == KindAbsent {
			continue
		}
		if v = in.wrapped(v); in.exit == 0 {
			m.returnedAt, m.at = m.at, caller
			return v
		}
		*fp.at(in.result), pc = v, int(in.exit)
	}
}

func (in *instruction) next(pc int, result bool) int {
	if result == in.when {
		return int(in.jump)
	}
	return pc
}

func (in *instruction) wrapped(result Value) Value {
	if in.wraps {
		return result.asCompletion()
	}
	return result
}

// wrapped puts a value into a completion of a type, which may be NoCompletion, unless it is in one.
func (v Value) wrapped(t CompletionType) Value {
	if v.tag < Normal {
		v.tag |= t
	}
	return v
}

// place returns where a Record or an object keeps a field, or nil.
func (v *Value) place(f field) *Value {
	if withFields>>v.tag&1 != 0 {
		r := (*Record)(v.ptr)
		if offsets := r.layout.offsets; uint(f) < uint(len(offsets)) && uint(offsets[f])-1 < uint(len(r.fields)) {
			return &r.fields[uint(offsets[f])-1]
		}
	}
	return nil
}

func (m *Machine) fieldOf(of *Value, f field) *Value {
	if place := of.place(f); place != nil && place.tag != KindAbsent {
		return place
	}
	return m.readSlowly(*of, f)
}

// readSlowly is read, for a field that has no place. The result lasts until the next call.
func (m *Machine) readSlowly(of Value, f field) *Value {
	m.lastRead = m.read(of, f)
	return &m.lastRead
}

func (h *Heap) write(of *Value, f field, v Value) {
	if place := of.place(f); place != nil && (*Record)(of.ptr).young {
		*place = v
		h.regions.hold((*Record)(of.ptr).born, v)
	} else {
		h.set(of.Record(), f, v)
	}
}

// setUnwrapped stores what a normal completion contains. It returns an abrupt one.
func (v *Value) setUnwrapped(completion Value) Value {
	if completion.IsAbrupt() {
		return completion
	}
	*v = completion.Unwrap()
	return Value{}
}

func present(v Value) Value {
	if v.tag == KindAbsent {
		panic(misstep("the step uses an alias that has no value"))
	}
	return v
}
