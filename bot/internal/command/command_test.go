package command

import (
	"strings"
	"testing"
)

func TestFind(t *testing.T) {
	for comment, want := range map[string][2]string{
		"/stepcheck":                                  {Run, ""},
		"  /stepcheck  \r\nThanks.":                   {Run, ""},
		"Rebased.\r\n/stepcheck\r\n":                  {Run, ""},
		"/stepcheck HELP":                             {Help, ""},
		"/stepcheck dismiss _x_ is `fine` *here*":     {Dismiss, "_x_ is `fine` *here*"},
		"> /stepcheck help\n\n/stepcheck dismiss why": {Dismiss, "why"},
		"```\ncode\n```\n/stepcheck":                  {Run, ""},
		"<pre>\ncode\n</pre>\n\n/stepcheck":           {Run, ""},
		"/stepcheck frobnicate now":                   {"frobnicate", "now"},
	} {
		if verb, argument, found := Find(comment); !found || [2]string{verb, argument} != want {
			t.Errorf("Find(%q) = %q, %q, %v; want %q", comment, verb, argument, found, want)
		}
	}
}

func TestNotCommands(t *testing.T) {
	for _, comment := range []string{
		"", "Try /stepcheck", "/stepchecker", "/stepcheck/docs", "*Try* /stepcheck",
		"> /stepcheck", "> Quoted, and so is this:\n/stepcheck", "- /stepcheck", "# /stepcheck",
		"`/stepcheck`", "`a span\n/stepcheck\nof lines`", "    /stepcheck", "\t/stepcheck",
		"```\n/stepcheck\n```", "~~~sh\n\n/stepcheck\n~~~", "```\n/stepcheck", "````\n```\n/stepcheck\n```\n````",
		"<!--\n\n/stepcheck\n\n-->", "<pre>\n\n/stepcheck\n</pre>", "<blockquote>\n\n/stepcheck\n\n</blockquote>",
		"Type <code>\n/stepcheck\n</code>",
		strings.Repeat("x", maxBytes-12) + "\n\n/stepcheck dismiss cut short",
	} {
		if verb, _, found := Find(comment); found {
			t.Errorf("Find(%.60q) found the command %q", comment, verb)
		}
	}
}
