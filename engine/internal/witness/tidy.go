package witness

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/synth"
)

// naming matches the words by which a made program keeps a result, so that a test can assert it.
var naming = regexp.MustCompile(`(?m)^(?:var|let)\s+\w+ = `)

// withoutIdleNames takes those words out of a witness, wherever it does without them.
func withoutIdleNames(p synth.Program, keeps func(synth.Program) bool) synth.Program {
	for _, at := range slices.Backward(naming.FindAllStringIndex(p.Source, -1)) {
		plain, rest := p, p.Source[at[1]:]
		plain.Source = p.Source[:at[0]] + rest
		if becomesBlock := strings.HasPrefix(rest, "{"); !becomesBlock && keeps(plain) {
			p = plain
		}
	}
	return p
}
