package analysis

// Report returns all the findings of one version.
func (r *Result) Report() *Report { return nil }

// Compare returns what is new in head, and what it has fixed.
func Compare(base, head *Result) *Report { return nil }
