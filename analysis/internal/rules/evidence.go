package rules

// restsOnDocument reports whether all that a suspicion rests on is what the
// document and its libraries say, as opposed to what we assume or could not read.
func (s *suspicion) restsOnDocument() bool { return !s.unread }
