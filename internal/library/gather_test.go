package library_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/gittest"
	"github.com/stepcheck/stepcheck/internal/library"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// proposal makes a proposal that is on top of some addresses.
func proposal(addresses ...string) string {
	text := "<pre class=metadata>stage: 2</pre>"
	for _, address := range addresses {
		text += fmt.Sprintf(`<p>This is on top of <a href=%q>that</a>.</p>`, address)
	}
	return text + "<emu-alg>1. Return 1.</emu-alg>"
}

func TestGather(t *testing.T) {
	server := gittest.NewServer(t)
	ecma262 := server.NewRepo("tc39/ecma262")
	ecma262.Git("update-ref", "refs/pull/7/head", ecma262.Commit(standard("1")))
	ecma262.Commit(standard("2"))
	server.NewRepo("tc39/proposal-a").Commit(map[string]string{
		"spec.emu": proposal("https://tc39.es/proposal-b/", "https://github.com/tc39/ecma262/pull/7"),
	})
	server.NewRepo("tc39/proposal-b").Commit(map[string]string{"spec.emu": proposal("https://tc39.es/proposal-a/")})
	server.NewRepo("someone/proposal-c").Commit(map[string]string{"spec.emu": proposal()})
	resolver := library.New(library.Options{})
	var many []string
	for i := range 9 {
		many = append(many, fmt.Sprint("https://tc39.es/proposal-", i))
	}
	for name, c := range map[string]struct {
		text  string
		given []string
		want  string
	}{
		"a stack, with a cycle and an old pull request under it": {
			text: proposal("https://github.com/tc39/proposal-a"), want: "[tc39/ecma262 tc39/proposal-b tc39/proposal-a] 0 []",
		},
		"a pull request":         {text: proposal("https://github.com/tc39/ecma262/pull/7/files"), want: "[tc39/ecma262#7] 0 []"},
		"one that is not there":  {text: proposal("https://github.com/tc39/ecma262/pull/8"), want: "[tc39/ecma262] 1 [tc39/ecma262@pull/8/head]"},
		"another owner's":        {text: proposal("https://someone.github.io/proposal-c/"), want: "[tc39/ecma262] 0 [someone/proposal-c]"},
		"another host's":         {text: proposal("https://example.invalid/tc39/proposal-a"), want: "[tc39/ecma262] 0 []"},
		"more than may be tried": {text: proposal(many...), want: "[tc39/ecma262] 4 [tc39/proposal-0"},
		"given": {
			text:  proposal("https://someone.github.io/proposal-c/", "https://github.com/tc39/ecma262/pull/7", "https://tc39.es/proposal-b"),
			given: []string{"someone/proposal-c@main", "tc39/ecma262@pull/7/head"},
			want:  "[tc39/ecma262#7 someone/proposal-c] 0 [tc39/proposal-b]",
		},
	} {
		given, err := library.Read(t.Context(), c.given)
		if err != nil {
			t.Fatal(err)
		}
		doc := spectest.Read(t, c.text, "")
		set := library.Gather(given, &config.Config{}, func(wanted []config.Library) library.Set {
			return resolver.Fetch(t.Context(), library.Site{URL: server.URL}, wanted)
		}, nil, doc)
		spec := extract.Link(doc, set.LinkOptions())
		var unmet []string
		for _, on := range spec.Program().Unmet {
			unmet = append(unmet, on.Library)
		}
		got := regexp.MustCompile(`@[0-9a-f]{7}`).ReplaceAllString(fmt.Sprint(spec.Libraries(), len(set.Unfetched), unmet), "")
		if !strings.HasPrefix(got, c.want) || len(set.Missing) > 0 {
			t.Errorf("%s: got %s, missing %v; want %s", name, got, set.Missing, c.want)
		}
	}
}

func TestMisspeltPathIsNotFetched(t *testing.T) {
	if _, err := library.Read(t.Context(), []string{"specs/ecma262"}); err == nil || !strings.Contains(err.Error(),
		"library specs/ecma262: ") {
		t.Errorf("got %v", err)
	}
}
