package analysis

import "github.com/stepcheck/stepcheck/analysis/internal/rules"

// A Rule is one kind of finding.
type Rule struct {
	Name    string
	Summary string // one sentence
	Page    string // in Markdown: what it means, an example and its fix
}

// Rules returns every rule.
func Rules() []Rule {
	all := make([]Rule, len(rules.All))
	for i, r := range rules.All {
		all[i] = Rule{r.Name, r.Summary, r.Page()}
	}
	return all
}
