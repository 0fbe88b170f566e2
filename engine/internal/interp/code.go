package interp

// The compiled forms of an expression, a condition and a statement. A statement
// gives the zero Value to go on, and any other to return it.
type (
	expression func(frame) Value
	condition  func(frame) bool
	statement  func(frame) Value
)

// An operand is an expression that needs no call if it is an alias.
type operand struct {
	eval expression
	slot slot
}

func (o *operand) get(fp frame) Value {
	if o.eval != nil {
		return o.eval(fp)
	}
	return *fp.at(o.slot)
}

// An instruction is a step, or a jump between steps.
type instruction struct {
	action action
	site   siteID
	jump   int32 // where to go, if a test gives when
	when   bool
	slot   slot
	eval   expression
	test   condition
	kinds  uint64 // for branchOnKind
	value  Value  // for branchOnValue and returnValue
}

type action uint8

const (
	store          action = iota // eval to slot
	storeUnwrapped               // the same, with "?"
	perform                      // eval, and drop the value
	performUnwrapped
	carryOut // eval is a statement
	branch   // on test
	branchOnKind
	branchOnValue
	branchOnResult // of eval
	jump
	loop // a jump backwards
	assert
	assertKind
	pass // only notes that the step is reached
	returnResult
	returnValue
	returnSlot
	end // of the steps of a loop
)

// execute runs instructions until one returns.
func (m *Machine) execute(code []instruction, fp frame) Value {
	caller := m.at
	var v Value
	for pc := 0; v.tag == KindAbsent; {
		in := &code[pc]
		pc++
		m.at = in.site
		m.coverage.reached[in.site%maxSites] = 1
		switch in.action {
		case store:
			*fp.at(in.slot) = in.eval(fp)
		case storeUnwrapped:
			v = fp.at(in.slot).setUnwrapped(in.eval(fp))
		case perform:
			in.eval(fp)
		case performUnwrapped:
			v = ifAbrupt(in.eval(fp))
		case carryOut:
			v = in.eval(fp)
		case branch:
			pc = in.next(pc, in.test(fp))
		case branchOnKind:
			pc = in.next(pc, in.kinds>>fp.at(in.slot).tag&1 != 0)
		case branchOnValue:
			pc = in.next(pc, fp.at(in.slot).is(in.value))
		case branchOnResult:
			result := in.eval(fp)
			pc = in.next(pc, result.is(in.value))
		case jump:
			pc = int(in.jump)
		case loop:
			pc = int(in.jump)
			m.budget.spend(1)
		case assert:
			require(in.test(fp))
		case assertKind:
			require(in.kinds>>fp.at(in.slot).tag&1 != 0)
		case pass:
		case returnResult:
			v = present(in.eval(fp))
		case returnValue:
			v = in.value
		case returnSlot:
			v = present(*fp.at(in.slot))
		case end:
			m.at = caller
			return Value{}
		}
	}
	m.returnedAt, m.at = m.at, caller
	return v
}

func (in *instruction) next(pc int, result bool) int {
	if result == in.when {
		return int(in.jump)
	}
	return pc
}

// is compares with a value that holds no pointer, and that only one Value stands for.
func (v *Value) is(simple Value) bool { return v.tag == simple.tag && v.bits == simple.bits }

// setUnwrapped stores what a normal completion contains. It returns an abrupt one.
func (v *Value) setUnwrapped(completion Value) Value {
	if completion.IsAbrupt() {
		return completion
	}
	*v = completion.Unwrap()
	return Value{}
}

func ifAbrupt(v Value) Value {
	if v.IsAbrupt() {
		return v
	}
	return Value{}
}

func require(holds bool) {
	if !holds {
		panic(misstep("the assertion does not hold"))
	}
}

func present(v Value) Value {
	if v.tag == KindAbsent {
		panic(misstep("the step uses an alias that has no value"))
	}
	return v
}
