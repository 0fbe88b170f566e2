package analysis_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

var pageExample = regexp.MustCompile("(?s)```html\n(.*?)```.*```diff\n-([^\n]*)\n\\+([^\n]*)\n```")

func posted(findings []analysis.Finding) []analysis.Finding {
	return slices.DeleteFunc(findings, func(f analysis.Finding) bool { return f.Severity == analysis.Note })
}

// A pull request that undoes the fix on a rule's page gets one comment, of that rule.
func TestRulePages(t *testing.T) {
	for _, rule := range analysis.Rules() {
		t.Run(rule.Name, func(t *testing.T) {
			m := pageExample.FindStringSubmatch(rule.Page)
			if m == nil || !strings.Contains(m[1], m[2]) {
				t.Fatal("the page has no example with a fix")
			}
			faulty, fixed := check(t, spectest.Link(t, m[1])), check(t, spectest.Link(t, strings.Replace(m[1], m[2], m[3], 1)))
			if left := fixed.Report().Findings; len(left) > 0 {
				t.Errorf("the fix leaves %+v", left)
			}
			if got := posted(analysis.Compare(fixed, faulty).Findings); len(got) != 1 || got[0].Rule != rule.Name {
				t.Errorf("the example gives %+v", got)
			}
		})
	}
}
