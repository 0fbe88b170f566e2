package heap

import (
	"reflect"
	"runtime"
	"syscall"
)

// reserve has the first part of the heap backed by huge pages. A check
// touches fresh memory all the time, and with small pages spends a quarter of its
// time on their faults.
func reserve(size int) {
	// The runtime hands these addresses out again once it has collected the block.
	block := make([]byte, size)
	_ = syscall.Madvise(block, syscall.MADV_HUGEPAGE) // it is only advice
	start := reflect.ValueOf(block).Pointer()
	runtime.GC()
	if runtime.GOMAXPROCS(0) > 1 {
		go populate(start)
	}
}

// populate has the kernel clear the first pages of the heap before they are needed,
// on a core that would be idle while the document is read and linked.
func populate(start uintptr) {
	const (
		populateWrite = 23 // MADV_POPULATE_WRITE, since Linux 5.14
		page          = 2 << 20
		size          = 44 << 20
	)
	for at := start; at < start+size; at += page {
		if _, _, errno := syscall.Syscall(syscall.SYS_MADVISE, at, page, populateWrite); errno != 0 {
			return
		}
	}
}
