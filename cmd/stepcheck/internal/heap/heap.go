// Package heap tunes the heap of the commands that check, if it is imported.
//
// It does so from init and imports little, so that Go initialises it before most other
// packages: one core then clears memory while another is still starting the program.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"slices"
)

func init() {
	if len(os.Args) > 1 && slices.Contains([]string{"check", "diff", "lsp"}, os.Args[1]) {
		tune()
	}
}

// tune puts off the first garbage collection until the heap is larger
// than a check or a usual diff of ECMA-262 makes it. GOGC overrides this.
func tune() {
	const (
		youngHeap    = 150 << 20
		leastHeap    = 4 << 20 // at which the runtime collects when GOGC is 100
		laterPercent = 200     // GOGC after the first collection
	)
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(-1)
	reserve(5 * youngHeap)
	debug.SetGCPercent(100 * youngHeap / leastHeap)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, laterPercent)
}
