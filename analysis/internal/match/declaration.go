package match

import "github.com/stepcheck/stepcheck/internal/source"

// DeclarationName returns the fingerprint of a finding on a declaration. Like those of sites, it must not change.
func DeclarationName(key string) string { return digest("declaration", key) }

// Order compares two places by where they stand in the text.
func (v *Version) Order(a, b source.Span) int { return v.order(a, b) }
