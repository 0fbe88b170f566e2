package extract

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func corpus(t testing.TB, name string) fs.FS {
	t.Helper()
	dir := os.Getenv("STEPCHECK_CORPUS")
	if dir == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	return os.DirFS(filepath.Join(dir, name))
}

func BenchmarkRead(b *testing.B) {
	files := corpus(b, "ecma262")
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(b.Context(), files, ReadOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkLink(b *testing.B) {
	doc, err := Read(b.Context(), corpus(b, "ecma262"), ReadOptions{})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		Link(doc, LinkOptions{})
	}
}

// BenchmarkCompile uses one core.
func BenchmarkCompile(b *testing.B) {
	spec, err := Load(b.Context(), corpus(b, "ecma262"), ReadOptions{})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		for _, fn := range spec.Program().Funcs {
			if fn.Compile != nil {
				fn.Compile(nil)
			}
		}
	}
}
