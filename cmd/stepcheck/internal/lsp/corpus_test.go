package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"testing"
	"time"

	"go.lsp.dev/protocol"
)

func ecma262(t testing.TB) string {
	t.Helper()
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("needs the corpus: set STEPCHECK_CORPUS")
	}
	return filepath.Join(corpus, "ecma262")
}

func liveHeap() float64 {
	runtime.GC()
	runtime.GC() // for what pools hold
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}

// editSteps makes a lasting change to each of n steps that are spread over a
// file, and returns how long each took to be answered.
func (e *editor) editSteps(n int, between func(done int)) (times []time.Duration) {
	steps := regexp.MustCompile(`(?m)^ +1\. Let _\w+_ be`).FindAllStringIndex(e.texts[entry], -1)
	for i := range n {
		at := steps[len(steps)-1-i*len(steps)/n][1] // from the end, so that the others stay in place
		e.splice(entry, at, at, " ")
		start := time.Now()
		e.settle()
		times = append(times, time.Since(start))
		between(i + 1)
	}
	return times
}

// No version outlives the next, whichever algorithms are edited.
func TestMemoryIsFlat(t *testing.T) {
	e := newEditor(t, ecma262(t), entry)
	before := e.shown()
	const edits = 20
	var early float64
	e.editSteps(edits, func(done int) {
		if done == 5 {
			early = liveHeap()
		}
	})
	if late := liveHeap(); late > early+5 {
		t.Errorf("the heap grew from %.0f MB to %.0f MB", early, late)
	}
	if after := e.shown(); len(after) != len(before) {
		t.Errorf("%d diagnostics became %d", len(before), len(after))
	}
}

func TestRequestsAllOverECMA262(t *testing.T) {
	e := newEditor(t, ecma262(t), entry)
	names := regexp.MustCompile(`_\w+_|\[\[\w+|\|\w+|[A-Z]\w+\(`).FindAllStringIndex(e.texts[entry], -1)
	for i := 0; i < len(names); i += len(names) / 20 {
		e.askAll(protocol.TextDocumentPositionParams{TextDocument: e.id(entry), Position: positionOf(e.texts[entry], names[i][1]-1)})
	}
}

// BenchmarkEdit changes a different step of ECMA-262 each time, and waits for the diagnostics.
func BenchmarkEdit(b *testing.B) {
	e := newEditor(b, ecma262(b), entry)
	e.settle()
	b.ReportAllocs()
	b.ResetTimer()
	times := e.editSteps(b.N, func(done int) {
		if quarter := b.N / 4; quarter > 0 && done%quarter == 0 {
			b.ReportMetric(liveHeap(), fmt.Sprintf("MB-after-%d/4", done/quarter))
		}
	})
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "ms-median")
	b.ReportMetric(times[len(times)*9/10].Seconds()*1000, "ms-90th")
}
