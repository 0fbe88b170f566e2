package rules

// This file is the one place that decides a severity.

// A level is a severity, with the steps below and between.
type level uint8

const (
	silent   level = iota
	noted          // too little is known
	propped        // a note, which becomes a warning if a change only takes away a test that proved the step
	watched        // a note, which becomes a warning if a change is what leaves the step unproved
	possible       // wrong in a case that can be named: a warning
	certain        // wrong whenever the step runs: an error
)

// decide sets the severity of a suspicion: what its rule claims, as far as the
// evidence bears that out and no exemption covers it.
func (s *suspicion) decide() level {
	s.level = s.claim
	if s.unread {
		s.level = min(s.level, noted)
	}
	if s.level >= watched {
		if s.out.Assumes = s.assumption(); s.out.Assumes != "" {
			s.level = watched // only a base that bears the assumption out can make it a warning
		}
	}
	for i := range Exemptions {
		if e := &Exemptions[i]; e.atMost < s.level && e.covers(s) && !s.analysis.SwitchedOff(e.Name) {
			s.level = e.atMost
		}
	}
	s.out.Severity = [...]Severity{possible: Warning, certain: Error}[s.level]
	s.out.Regression, s.out.Propped = s.level == watched, s.level == propped
	return s.level
}
