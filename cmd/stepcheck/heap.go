package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneHeap puts off the first garbage collection until the heap is larger
// than a check or a usual diff of ECMA-262 makes it. GOGC overrides this.
func tuneHeap() {
	const (
		youngHeap    = 150 << 20
		leastHeap    = 4 << 20 // at which the runtime collects when GOGC is 100
		laterPercent = 200     // GOGC after the first collection
	)
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	reserveHeap(5 * youngHeap)
	debug.SetGCPercent(100 * youngHeap / leastHeap)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, laterPercent)
}
