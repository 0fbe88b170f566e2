package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// BenchmarkCheck is a cold check of ECMA-262, and of a document ten times its size.
func BenchmarkCheck(b *testing.B) {
	dir := corpus(b, "ecma262")
	b.Run("ECMA-262", func(b *testing.B) { benchmark(b, "check", dir) })
	b.Run("tenfold", func(b *testing.B) { benchmark(b, "check", tenfold(b, dir)) })
}

// BenchmarkDiff compares each of ECMA-262's last 20 commits with its parent.
func BenchmarkDiff(b *testing.B) {
	dir := corpus(b, "ecma262")
	for i := 0; b.Loop(); i++ {
		head := fmt.Sprint("HEAD~", i%20)
		succeed(b, io.Discard, "diff", "--repo", dir, "--base", head+"^", "--head", head)
	}
}

func benchmark(b *testing.B, args ...string) {
	b.ReportAllocs()
	for b.Loop() {
		succeed(b, io.Discard, args...)
	}
}

// tenfold writes a specification with nine more copies of ECMA-262's clauses,
// each with its own ids, operations and productions. It returns the directory,
// which is $STEPCHECK_TEST_TENFOLD if that is set, so that a process can be measured on it.
func tenfold(b *testing.B, ecma262 string) string {
	dir := os.Getenv("STEPCHECK_TEST_TENFOLD")
	if dir == "" {
		dir = b.TempDir()
	}
	data, err := os.ReadFile(filepath.Join(ecma262, "spec.html"))
	if err != nil {
		b.Fatal(err)
	}
	text := regexp.MustCompile(`<emu-import[^>]*></emu-import>`).ReplaceAllString(string(data), "")
	defined := map[string]bool{}
	for _, pattern := range []string{
		`(?m)(?:<h1>\s*|Semantics: )([A-Z]\w+) \(`,       // operations
		`(?m)^ +([A-Z]\w+)(?:\[.*\])? :{1,3}( one of)?$`, // nonterminals
	} {
		for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			defined[m[1]] = true
		}
	}
	// A name that is also a word of the prose or a type is renamed only where it is called.
	name := regexp.MustCompile(`(?:id="|href="#|\b[A-Z]\w+(?: ?\()?)`)
	compound := regexp.MustCompile(`^[A-Z][a-z]+[A-Z]`)
	entry := text
	_, clauses, _ := strings.Cut(text, "<emu-clause")
	for i := range 9 {
		part := name.ReplaceAllStringFunc("<emu-clause"+clauses, func(match string) string {
			word := strings.TrimRight(match, " (")
			switch {
			case strings.ContainsAny(match, `"`):
				return fmt.Sprint(match, "c", i, "-")
			case defined[word] && compound.MatchString(word) && !strings.HasPrefix(word, "Big"):
				return word + "C" + string(rune('a'+i)) + match[len(word):]
			}
			return match
		})
		file := fmt.Sprintf("part%d.html", i)
		entry += `<emu-import href="` + file + `"></emu-import>` + "\n"
		if err := os.WriteFile(filepath.Join(dir, file), []byte(part), 0o644); err != nil {
			b.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "spec.html"), []byte(entry), 0o644); err != nil {
		b.Fatal(err)
	}
	return dir
}
