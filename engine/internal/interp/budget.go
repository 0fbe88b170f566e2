package interp

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
)

// Limits bound one run. A zero field means its default.
type Limits struct {
	// Steps counts calls and turns of loops, and the work on large values in the same unit.
	Steps int64
	// Depth bounds the calls that are under way.
	Depth int
	// Memory bounds, in bytes, the live heap of the process while a run that has allocated much goes on.
	Memory int64
}

// DefaultLimits let a program run for about a minute.
var DefaultLimits = Limits{Steps: 400_000_000, Depth: 120_000, Memory: 700 << 20}

// The largest values.
const (
	maxCodeUnits  = 1 << 26
	maxElements   = 1 << 22
	maxBlockBytes = 1 << 28
	maxBits       = 1 << 22
	maxFields     = 1 << 12
)

const (
	elementsPerStep = 16
	bytesPerStep    = 256
	stepsPerCheck   = 1 << 17 // so also at most 32 MB of large values
)

// An overBudget is the panic of a run that has passed a limit.
type overBudget string

type budget struct {
	fuel  int64 // the steps until the next check
	depth int   // the calls that may still start

	limits Limits
	left   int64 // the steps besides the fuel
	ctx    context.Context
}

func (b *budget) reset(limits Limits) {
	b.limits = Limits{
		Steps:  cmp.Or(limits.Steps, DefaultLimits.Steps),
		Depth:  cmp.Or(limits.Depth, DefaultLimits.Depth),
		Memory: cmp.Or(limits.Memory, DefaultLimits.Memory),
	}
	b.fuel = min(b.limits.Steps, stepsPerCheck)
	b.left, b.depth = b.limits.Steps-b.fuel, b.limits.Depth
}

func (b *budget) spent() int64 { return b.limits.Steps - b.left - b.fuel }

func (b *budget) spend(steps int) {
	if b.fuel -= int64(steps); b.fuel < 0 {
		b.check()
	}
}

func (b *budget) allocate(bytes int) { b.spend(bytes / bytesPerStep) }

// check ends a run that is over its budget, and gives any other more fuel.
func (b *budget) check() {
	if b.depth < 0 {
		panic(overBudget(fmt.Sprintf("calls are nested more than %d deep", b.limits.Depth)))
	}
	if b.left += b.fuel; b.left < 0 {
		b.fuel = 0
		panic(overBudget(fmt.Sprintf("the run takes more than %d steps", b.limits.Steps)))
	}
	b.fuel = min(b.left, stepsPerCheck)
	b.left -= b.fuel
	if b.ctx != nil && b.ctx.Err() != nil {
		panic(overBudget("the run was stopped: " + context.Cause(b.ctx).Error()))
	}
	if b.spent() > 4*stepsPerCheck && b.outOfMemory() {
		panic(overBudget(fmt.Sprintf("the run needs more than %d MB of memory", b.limits.Memory>>20)))
	}
}

func (b *budget) outOfMemory() bool {
	if heapBytes("/memory/classes/heap/stacks:bytes") <= b.limits.Memory {
		return false
	}
	runtime.GC()
	// Only the part of a stack that is in use counts. After deep recursion anywhere
	// in the process, Go may start each coroutine with megabytes that it never touches.
	return heapBytes("/gc/scan/stack:bytes") > b.limits.Memory*3/4 // any closer to the limit, and it would do little but collect
}

// heapBytes returns the size of the heap's objects, and of the stacks by some metric.
func heapBytes(stacks string) int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: stacks}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
