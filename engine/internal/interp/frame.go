package interp

import (
	"runtime"
	"unsafe"
)

// A frame holds the aliases of one call.
//
// Frames lie on the goroutine's own stack, which makes a call cheap and gives each
// suspended evaluation a stack for free. The compiler cannot prove that a frame
// passed to a closure stays there, so stackFrame hides the pointer from it. Hence
// the rule: a frame, or a pointer into one, is never stored. It is only passed down.
type frame struct{ base unsafe.Pointer }

// A slot is the offset of an alias in a frame.
type slot uint32

const slotSize = slot(unsafe.Sizeof(Value{}))

func (f frame) at(s slot) *Value { return (*Value)(unsafe.Add(f.base, uintptr(s))) }

// stackFrame must call nothing while the address is an integer, since the stack may move at a call.
//
//go:nosplit
//go:nocheckptr
//go:norace
func stackFrame(first *Value) frame {
	address := uintptr(unsafe.Pointer(first))
	return frame{*(*unsafe.Pointer)(unsafe.Pointer(&address))}
}

func frameOf(values []Value) frame { return frame{unsafe.Pointer(unsafe.SliceData(values))} }

// An entrance makes the frame of a call and runs it. The arguments are evaluated in
// the caller's frame. The subject is the receiver, the Parse Node or the closure.
type entrance func(fn *function, args []operand, caller frame, subject Value) Value

// smallFrame is the number of slots that a function has without an entrance.
const smallFrame = 12

// entranceFor returns the entrance with the smallest frame that has some number of slots.
func entranceFor(slots int) entrance {
	switch {
	case slots <= 24:
		return enter24
	case slots <= 48:
		return enter48
	default:
		return enterLarge
	}
}

func enter24(fn *function, args []operand, caller frame, subject Value) Value {
	var slots [24]Value
	v := fn.run(stackFrame(&slots[0]), args, caller, subject)
	runtime.KeepAlive(&slots)
	return v
}

func enter48(fn *function, args []operand, caller frame, subject Value) Value {
	var slots [48]Value
	v := fn.run(stackFrame(&slots[0]), args, caller, subject)
	runtime.KeepAlive(&slots)
	return v
}

func enterLarge(fn *function, args []operand, caller frame, subject Value) Value {
	return fn.run(frameOf(fn.m.newValues(fn.size)), args, caller, subject)
}
