package extract

import (
	"github.com/stepcheck/stepcheck/extract/internal/typeset"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Typeset returns text as a reader sees it, for the packages of this module: as the content of a
// node of some kind. Its types are internal and may change.
func Typeset(kind display.Kind, span source.Span) *display.Node { return typeset.Span(kind, span) }
