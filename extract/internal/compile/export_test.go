package compile

import "github.com/stepcheck/stepcheck/extract/internal/phrase"

// Patterns returns the rules of the vocabulary, without their meanings.
func Patterns() (patterns []phrase.Rule) {
	for _, r := range vocabulary().rules {
		patterns = append(patterns, r.Rule)
	}
	return patterns
}
