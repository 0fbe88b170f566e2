package interp

import "unsafe"

// A frame holds the aliases of one call.
type frame struct{ base unsafe.Pointer }

// A slot is the offset of an alias in a frame.
type slot uint32

const slotSize = slot(unsafe.Sizeof(Value{}))

func (f frame) at(s slot) *Value { return (*Value)(unsafe.Add(f.base, uintptr(s))) }

func frameOf(values []Value) frame { return frame{unsafe.Pointer(unsafe.SliceData(values))} }

// A stack holds the frames of one evaluation. It grows by segments, so that no frame ever moves.
// What recovers from a panic must put it back as it was.
type stack struct {
	free    []Value // the rest of the segment
	segment *segment
}

type segment struct {
	values []Value
	next   *segment
}

// The sizes of segments, in slots.
const (
	firstSegment   = 1 << 7
	largestSegment = 1 << 14
)

func newSegment(slots int) *segment { return &segment{values: make([]Value, slots)} }

func (s *segment) stack() stack { return stack{s.values, s} }

// further returns the stack that goes on in the next segment, which has room for more than some number of slots.
func (s stack) further(slots int) stack {
	if s.segment == nil {
		return newSegment(max(firstSegment, slots+1)).stack()
	}
	if next := s.segment.next; next == nil || len(next.values) <= slots {
		s.segment.next = newSegment(max(min(2*len(s.segment.values), largestSegment), slots+1))
	}
	return s.segment.next.stack()
}

// emptyStacks starts the outermost evaluation afresh. The frames of calls that have
// returned still point to what they held, which after a long run may be much.
func (m *Machine) emptyStacks() {
	m.stack, m.outermost.next = m.outermost.stack(), nil
	if m.budget.spent() > stepsPerCheck {
		clear(m.outermost.values)
		for _, co := range m.contexts.idle {
			clear(co.first.values)
		}
	}
}
