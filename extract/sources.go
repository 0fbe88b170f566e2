package extract

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/source"
)

// Sources returns the text of the entry file and its imports, for the packages
// of this module. Their type is internal and may change.
func (d *Document) Sources() []*source.File { return slices.Clone(d.parsed.Tree.Files) }
