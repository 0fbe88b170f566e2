// Package heap tunes the heap for the command that runs. GOGC and GOMEMLIMIT override it.
//
// It starts from init and imports little, so that Go initialises it before most other
// packages: one core then clears memory while another is still starting the program.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
)

// GOGC after the first collection.
const (
	percentOfChecks   = 200
	percentOfPrograms = 400
)

var collector = struct {
	sync.Mutex
	waiting bool // for the first collection
	percent int
}{percent: percentOfChecks}

func init() {
	if len(os.Args) > 1 && slices.Contains([]string{"check", "diff", "lsp", "run", "test"}, os.Args[1]) && os.Getenv("GOGC") == "" {
		putOffCollection()
	}
}

// putOffCollection lets the heap grow larger than a check or a usual diff of ECMA-262 makes it.
func putOffCollection() {
	const (
		youngHeap = 150 << 20
		leastHeap = 4 << 20 // at which the runtime collects when GOGC is 100
	)
	debug.SetGCPercent(-1)
	reserve(5 * youngHeap)
	debug.SetGCPercent(100 * youngHeap / leastHeap)
	collector.waiting = true
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		collector.Lock()
		defer collector.Unlock()
		collector.waiting = false
		debug.SetGCPercent(collector.percent)
	}, struct{}{})
}

// ForPrograms suits the collector to running programs, which make much garbage: it
// waits longer, but keeps the process within a gigabyte.
func ForPrograms() {
	collector.Lock()
	defer collector.Unlock()
	if collector.percent = percentOfPrograms; !collector.waiting && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(collector.percent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(800 << 20)
	}
}
