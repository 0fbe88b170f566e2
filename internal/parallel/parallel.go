// Package parallel spreads many small jobs over the processor's cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Do runs some jobs as Each does.
func Do(jobs ...func()) { Each(len(jobs), func(i int) { jobs[i]() }) }

// Each calls do with every index below n, and returns when all calls have. If
// one panics, Each does, so that its caller can recover.
func Each(n int, do func(i int)) {
	var (
		next    atomic.Int64
		workers sync.WaitGroup
		failure atomic.Pointer[func()]
	)
	for range min(runtime.GOMAXPROCS(0), n) {
		workers.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					failure.Store(new(func() { panic(p) }))
				}
			}()
			for i := next.Add(1) - 1; int(i) < n; i = next.Add(1) - 1 {
				do(int(i))
			}
		})
	}
	workers.Wait()
	if again := failure.Load(); again != nil {
		(*again)()
	}
}
