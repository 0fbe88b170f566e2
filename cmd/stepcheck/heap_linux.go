package main

import (
	"runtime"
	"syscall"
)

// reserveHeap has the first part of the heap backed by huge pages. A check
// touches fresh memory all the time, and with small pages spends a quarter of its
// time on their faults.
func reserveHeap(size int) {
	// The runtime hands these addresses out again once it has collected the block.
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
