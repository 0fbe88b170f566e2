package markup

import "strings"

// The limits on input. docs/limits.md compares them with real use.
const (
	MaxFileSize   = 64 << 20 // bytes, for one file and for a document with its imports
	MaxImports    = 1000     // files in a document
	MaxNesting    = 200      // elements within elements, through imports
	MaxElements   = 500_000  // blocks in a document
	MaxStepLength = 16 << 10 // bytes in one line of an algorithm
	MaxSteps      = 2000     // lines in one algorithm
	MaxStepDepth  = 64       // steps within steps
	MaxOptional   = 8        // optional symbols in an alternative; any more count as required
	MaxForms      = 250_000  // lines of grammar in a document, once for each choice of optional symbols
)

// checkForms holds the grammar to its limit.
func (p *blockParser) checkForms(n *Node) error {
	for line := range strings.Lines(n.Inner.Text()) {
		p.forms += 1 << min(strings.Count(line, "?"), MaxOptional)
	}
	if p.forms > MaxForms {
		return errorAt(p.file, int(n.start), "the grammar has more than %d alternatives, with its optional symbols written out", MaxForms)
	}
	return nil
}

// checkSteps holds an algorithm to the limits, and refuses one that ecmarkup
// has already turned into HTML lists.
func (p *blockParser) checkSteps(n *Node) error {
	text := n.Inner.Text()
	if first := strings.TrimSpace(text); len(first) > 3 && strings.EqualFold(first[:3], "<ol") {
		return errorAt(p.file, int(n.start), "%w", ErrRendered)
	}
	var buffer [MaxStepDepth + 1]int
	indents, at, steps := buffer[:0], int(n.Inner.Start), 0
	for line := range strings.Lines(text) {
		indent := 0
		for indent < len(line) && isBlankByte(line[indent]) {
			indent++
		}
		if len(line) > MaxStepLength {
			return errorAt(p.file, at+indent, "the step is longer than %d bytes", MaxStepLength)
		}
		if indent < len(line) {
			if steps++; steps > MaxSteps {
				return errorAt(p.file, int(n.start), "the algorithm has more than %d steps", MaxSteps)
			}
			for len(indents) > 0 && indents[len(indents)-1] >= indent {
				indents = indents[:len(indents)-1]
			}
			if indents = append(indents, indent); len(indents) > MaxStepDepth {
				return errorAt(p.file, at+indent, "steps are nested more than %d deep", MaxStepDepth)
			}
		}
		at += len(line)
	}
	return nil
}
