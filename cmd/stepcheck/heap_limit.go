package main

import (
	"os"
	"runtime/debug"
)

// limitHeap suits the collector to running programs, which make much garbage: it
// waits longer, but keeps the process within a gigabyte. GOGC and GOMEMLIMIT override this.
func limitHeap() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(800 << 20)
	}
}
