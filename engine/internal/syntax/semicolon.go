package syntax

// The rules of automatic semicolon insertion, which the specification gives as
// prose. A restricted token is an offending one here, because a state leaves out
// the items whose restrictions fail.

// isOffending reports whether no production allows a token, and a semicolon might be inserted before it.
func (s *search) isOffending(r *reading) bool {
	previous := &s.steps[r.from]
	if s.lexer.semicolon == nil || r.usual.start <= s.shifted || previous.start == previous.end {
		return false
	}
	return s.invitesSemicolon(r.usual) || s.isChar(previous.start, previous.end, ')')
}

func (s *search) invitesSemicolon(t token) bool {
	return t.afterBreak || t.kind == endKind || s.isChar(t.start, t.end, '}')
}

func (s *search) isChar(start, end int32, c rune) bool { return end == start+1 && s.text[start] == c }

// mayInsert reports whether a semicolon may be inserted on top of the stack, where it leads to a state.
func (s *search) mayInsert(reached *state) bool {
	if !s.invitesSemicolon(s.readings[len(s.readings)-1].usual) {
		return reached.endsDoWhile
	}
	return reached.endsStatement && !s.isInHeader()
}

// isInHeader reports whether the innermost open bracket is a parenthesis. Only
// the header of a for statement has a semicolon there.
func (s *search) isInHeader() bool {
	for i := int32(len(s.steps) - 1); i > 0; i = s.steps[i].below {
		s.work--
		switch e := &s.steps[i]; {
		case e.production != nil:
		case s.isChar(e.start, e.end, '('):
			return true
		case s.isChar(e.start, e.end, ')'), s.isChar(e.start, e.end, '{'):
			return false
		}
	}
	return false
}

// noteStatementEnds records which statements a state completes, other than an empty one.
func (s *state) noteStatementEnds() {
	for _, p := range s.reductions {
		if p.length > 1 {
			s.endsStatement = true
			s.endsDoWhile = s.endsDoWhile || p.Form.HasTerminal("do") && p.Form.HasTerminal("while")
		}
	}
}
