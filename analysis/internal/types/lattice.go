package types

import "slices"

// Sub reports whether a is at or below b in the lattice. Unknown counts as a
// part like any other; Misfit is the lenient test.
func Sub(a, b *Type) bool {
	if a.hash == b.hash {
		return true
	}
	if a.bits&^b.bits != 0 || !subInner(a.element, b.element) || !subInner(a.normal, b.normal) {
		return false
	}
	for _, n := range a.names {
		if !b.hasName(n) {
			return false
		}
	}
	for _, s := range a.shapes {
		if !slices.ContainsFunc(b.shapes, s.sub) {
			return false
		}
	}
	for _, n := range a.nodes {
		if !b.hasNode(n) {
			return false
		}
	}
	if a.closure != nil && !a.closure.sub(b.closure) {
		return false
	}
	return subRanges(a.ranges, b.ranges)
}

// plainlySub reports whether Sub holds at a glance.
func plainlySub(a, b *Type) bool { return a.hash == b.hash || a.Only(b.bits) }

func subInner(a, b *Type) bool { return a == nil || b != nil && Sub(a, b) }

func (c *Closure) admits(arity int) bool { return c.Arity < 0 || c.Arity == arity }

func (c *Closure) sub(d *Closure) bool {
	return d != nil && d.admits(c.Arity) && Sub(c.Result, d.Result) && (d.Params == nil || c.takesTheSame(d))
}

func (c *Closure) takesTheSame(d *Closure) bool {
	return slices.EqualFunc(c.Params, d.Params, (*Type).Equal)
}

func (t *Type) hasName(n Name) bool { return t.Has(n.within()) || slices.Contains(t.names, n) }

// Join returns a type that has the values of both.
func Join(a, b *Type) *Type {
	switch {
	case plainlySub(b, a):
		return a
	case plainlySub(a, b):
		return b
	default:
		return derive(joining, a, b, join)
	}
}

func join(a, b *Type) *Type {
	if Sub(b, a) {
		return a
	}
	if Sub(a, b) {
		return b
	}
	t := Type{
		bits:    a.bits | b.bits,
		ranges:  joinRanges(a.ranges, b.ranges),
		shapes:  joinShapes(a.shapes, b.shapes),
		element: joinInner(a.element, b.element),
		normal:  joinInner(a.normal, b.normal),
		closure: joinClosures(a.closure, b.closure),
	}
	if !t.Has(AnyNode) {
		t.nodes = maximalNodes(slices.Concat(a.nodes, b.nodes))
	}
	t.setNames(slices.Concat(a.names, b.names))
	if len(t.shapes) > maxShapes {
		t.shapes, t.bits = nil, t.bits|Unknown
	}
	return seal(t)
}

// setNames stores names in normal form.
func (t *Type) setNames(names []Name) {
	slices.SortFunc(names, compareNames)
	names = slices.Compact(names)
	literals := 0
	for _, n := range names {
		if n.Class == StringLiteral {
			literals++
		}
	}
	if literals > maxLiterals {
		t.bits |= AnyString
	}
	t.names = slices.DeleteFunc(names, func(n Name) bool { return t.Has(n.within()) })
	if len(t.names) > maxNames {
		t.names, t.bits = nil, t.bits|Unknown
	}
}

func joinInner(a, b *Type) *Type {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	default:
		return Join(a, b)
	}
}

func joinClosures(a, b *Closure) *Closure {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case a.Arity != b.Arity:
		return &Closure{Arity: -1, Result: Join(a.Result, b.Result)}
	case a.takesTheSame(b):
		return &Closure{Arity: a.Arity, Result: Join(a.Result, b.Result), Params: a.Params}
	default:
		return &Closure{Arity: a.Arity, Result: Join(a.Result, b.Result)}
	}
}

// Meet returns a type that has the values common to both. What is unknown on
// one side may be anything on the other.
func Meet(a, b *Type) *Type {
	if a.hash == b.hash {
		return a
	}
	return derive(meeting, a, b, meet)
}

func meet(a, b *Type) *Type {
	switch {
	case a.Has(Unknown) && b.Has(Unknown):
		return Join(a, b).Without(Absent &^ (a.bits & b.bits))
	case a.Has(Unknown):
		return b.Without(Absent &^ a.bits)
	case b.Has(Unknown):
		return a.Without(Absent &^ b.bits)
	case Sub(a, b):
		return a
	}
	t := Type{bits: a.bits & b.bits, ranges: meetRanges(a.ranges, b.ranges), nodes: meetNodes(a, b)}
	if len(a.names)+len(b.names) > 0 {
		t.setNames(slices.DeleteFunc(slices.Concat(a.names, b.names), func(n Name) bool { return !a.hasName(n) || !b.hasName(n) }))
	}
	for _, s := range a.shapes {
		for _, r := range b.shapes {
			if both := s.meet(r); both != nil {
				t.shapes = joinShapes(t.shapes, []*Shape{both})
			}
		}
	}
	if a.element != nil && b.element != nil {
		t.element = Meet(a.element, b.element)
	}
	if a.normal != nil && b.normal != nil {
		t.normal = orNil(Meet(a.normal, b.normal))
	}
	if c, d := a.closure, b.closure; c != nil && d != nil && (c.admits(d.Arity) || d.admits(c.Arity)) {
		t.closure = c.meet(d)
	}
	return seal(t)
}

func (c *Closure) meet(d *Closure) *Closure {
	both := &Closure{Arity: max(c.Arity, d.Arity), Result: Meet(c.Result, d.Result), Params: c.Params}
	if c.Params == nil {
		both.Params = d.Params
	}
	return both
}

func orNil(t *Type) *Type {
	if t.IsNever() {
		return nil
	}
	return t
}

// Overlaps reports whether a value may be of both types.
func Overlaps(a, b *Type) bool {
	switch {
	case a.bits&b.bits != 0:
		return true
	case !a.Has(Unknown) && !b.Has(Unknown) && (a.isOnlyItsBits() || b.isOnlyItsBits()):
		return false
	default:
		return !Meet(a, b).IsNever()
	}
}

// isOnlyItsBits reports whether a type is flat, and includes no name or nonterminal that another may list.
func (t *Type) isOnlyItsBits() bool {
	return t.flat && !t.Has(AnyString|AnyFieldName|AnyNode)
}

// Narrow returns what a may be once it is known to be of type test. It differs
// from Meet in keeping the known part of a type that is partly unknown.
func Narrow(a, test *Type) *Type {
	if !a.Has(Unknown) || test.Has(Unknown) {
		return Meet(a, test)
	}
	known := Meet(a.Without(Unknown), test)
	if known.Without(Absent).IsNever() || Sub(test, known) {
		return Meet(a, test)
	}
	return known.With(Unknown)
}

// Minus returns a type that has every value of a that is not in b. What is
// unknown inside b is anything: "a List" takes away every List.
func Minus(a, b *Type) *Type { return difference(a, b, false) }

// Misfit returns the part of got that does not fit want, where whatever is
// unknown on either side fits.
func Misfit(got, want *Type) *Type { return difference(got, want, true) }

// Fits reports whether all of got fits want.
func Fits(got, want *Type) bool { return Misfit(got, want).IsNever() }

func difference(a, b *Type, lenient bool) *Type {
	switch {
	case plainlySub(a, b) || b.Has(Unknown):
		return Never
	case lenient:
		return derive(misfitting, a, b, func(a, b *Type) *Type { return subtract(a, b, true) })
	default:
		return derive(subtracting, a, b, func(a, b *Type) *Type { return subtract(a, b, false) })
	}
}

func subtract(a, b *Type, lenient bool) *Type {
	if Sub(a, b) {
		return Never
	}
	t := Type{bits: a.bits &^ b.bits, ranges: minusRanges(a.ranges, b.ranges), element: a.element, normal: a.normal, closure: a.closure}
	if lenient {
		t.bits &^= Unknown
	}
	for _, n := range a.names {
		if !b.hasName(n) {
			t.names = append(t.names, n)
		}
	}
	for _, n := range a.nodes {
		if !b.hasNode(n) {
			t.nodes = append(t.nodes, n)
		}
	}
	for _, s := range a.shapes {
		if rest := s.minusAll(b.shapes, lenient); rest != nil {
			t.shapes = joinShapes(t.shapes, []*Shape{rest})
		}
	}
	if a.element != nil && b.element != nil {
		if rest := orNil(difference(a.element, b.element, lenient)); rest == nil || lenient {
			t.element = rest
		}
	}
	if a.normal != nil && b.normal != nil {
		t.normal = orNil(difference(a.normal, b.normal, lenient))
	}
	if c, d := a.closure, b.closure; c != nil && d != nil {
		if lenient && (c.admits(d.Arity) || d.admits(c.Arity)) || d.admits(c.Arity) && difference(c.Result, d.Result, false).IsNever() {
			t.closure = nil
		}
	}
	return seal(t)
}

// Widen is Join, except that a range that has grown since old grows at once to
// a bound of -1, 0 or infinity, so that a loop soon settles.
func Widen(old, next *Type) *Type {
	joined := Join(old, next)
	if joined.Equal(old) {
		return old
	}
	t := *joined
	t.ranges = widenRanges(old.ranges, joined.ranges)
	if old.element != nil {
		t.element = Widen(old.element, joined.element)
	}
	if old.normal != nil {
		t.normal = Widen(old.normal, joined.normal)
	}
	t.shapes = nil
	for _, s := range joined.shapes {
		t.shapes = joinShapes(t.shapes, []*Shape{s.widen(old.shapes)})
	}
	return seal(t)
}

// Alternatives splits a type into the smallest parts that the lattice tells apart.
func (t *Type) Alternatives() []*Type {
	var parts []*Type
	for rest := t.bits; rest != 0; rest &= rest - 1 {
		parts = append(parts, Of(rest&-rest))
	}
	for i := range t.names {
		parts = append(parts, seal(Type{names: t.names[i : i+1 : i+1]}))
	}
	for i := range t.ranges {
		parts = append(parts, seal(Type{ranges: t.ranges[i : i+1 : i+1]}))
	}
	for i := range t.nodes {
		parts = append(parts, seal(Type{nodes: t.nodes[i : i+1 : i+1]}))
	}
	for _, s := range t.shapes {
		parts = append(parts, s.asType())
	}
	for _, part := range [...]Type{{element: t.element}, {normal: t.normal}, {closure: t.closure}} {
		if !part.lacksStructure() {
			parts = append(parts, seal(part))
		}
	}
	return parts
}

// Apart returns the type without the Records, objects and Parse Nodes that may be of another.
func (t *Type) Apart(other *Type) *Type {
	apart := Never
	for _, part := range t.Alternatives() {
		if len(part.shapes)+len(part.nodes) == 0 && !part.Has(AnyNode) || !Overlaps(part, other) {
			apart = Join(apart, part)
		}
	}
	return apart
}
