package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// youngHeap is more than a check or a usual diff of ECMA-262 allocates in all.
const youngHeap = 160 << 20

// tuneForOneCheck puts off the first garbage collection, which a check of a
// document of usual size then never needs. GOGC overrides this.
func tuneForOneCheck() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent := debug.SetGCPercent(-1)
	reserveHeap(youngHeap)
	limit := debug.SetMemoryLimit(youngHeap)
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		debug.SetMemoryLimit(limit)
		debug.SetGCPercent(percent)
	}, struct{}{})
}
