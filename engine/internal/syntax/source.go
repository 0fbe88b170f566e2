package syntax

import "sync/atomic"

// A Source is a text, shared by all the nodes that are parsed from it. Each call of Parse needs its own.
type Source struct {
	Name string
	Text []rune // code points, lone surrogates included
	// Strict makes all of it strict mode code, as a direct eval in such code does.
	Strict bool
	// Purposes says what it is parsed for: the name of an algorithm, or "direct eval".
	Purposes []string

	tables     *tables
	strictCode []extent // in order, and apart
	parsed     bool     // its tree is whole, so any further parse is of a part
	goal       string
	nodes      atomic.Int32
}

// Goal returns the symbol as which it was parsed.
func (s *Source) Goal() string { return s.goal }

// Nodes returns a bound on the IDs of its nodes. It grows when the subtree of a
// token or a covered tree is first asked for.
func (s *Source) Nodes() int { return int(s.nodes.Load()) }

// Position returns the line and column, both from 1, of the code point at an offset.
func (s *Source) Position(offset int) (line, column int) {
	line, column = 1, 1
	for i, r := range s.Text[:offset] {
		column++
		if r == '\n' || r == '\r' && (i+1 == len(s.Text) || s.Text[i+1] != '\n') {
			line, column = line+1, 1
		}
	}
	return line, column
}
