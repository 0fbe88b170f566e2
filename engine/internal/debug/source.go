package debug

import (
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
)

// A sourceText is a file of the program, or a text that a step has parsed, such as that of an eval.
type sourceText struct {
	ID   int    `json:"id"`
	Name string `json:"name"` // empty if it is no file
	Text string `json:"text"`

	lines []int // where each starts, in code points
}

// A position counts from 1, and its column in code points.
type position struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

func (t *sourceText) position(offset int) position {
	offset = max(offset, 0)
	line, _ := slices.BinarySearch(t.lines, offset+1)
	return position{line, offset - t.lines[line-1] + 1}
}

// An extent is the text that a Parse Node matches.
type extent struct {
	Source int      `json:"source"`
	Start  position `json:"start"`
	End    position `json:"end"`
}

// sources numbers the texts that the page has been told of, so that it fetches each once.
type sources struct {
	all    []*sourceText
	byText map[[2]string]*sourceText
	parsed map[*syntax.Source]*sourceText // of the present run
}

// ofFile is of, and takes no time for a text that is known.
func (s *sources) ofFile(name, text string) *sourceText {
	if known := s.byText[[2]string{name, text}]; known != nil {
		return known
	}
	return s.of(name, []rune(text))
}

func (s *sources) of(name string, points []rune) *sourceText {
	key := [2]string{name, string(points)}
	if known := s.byText[key]; known != nil {
		return known
	}
	t := &sourceText{ID: len(s.all), Name: name, Text: key[1], lines: []int{0}}
	for i, r := range points {
		if r == '\n' || r == '\r' && (i+1 == len(points) || points[i+1] != '\n') {
			t.lines = append(t.lines, i+1)
		}
	}
	s.all, s.byText[key] = append(s.all, t), t
	return t
}

// textOf returns the text that holds a node, and where in it the node starts and ends.
func (s *Session) textOf(n *syntax.Node) (text *sourceText, start, end int) {
	hidden := min(s.launch.hidden(n.Source.Name), len(n.Source.Text))
	if text = s.sources.parsed[n.Source]; text == nil {
		text = s.sources.of(n.Source.Name, n.Source.Text[hidden:])
		s.sources.parsed[n.Source] = text
	}
	return text, int(n.Start) - hidden, int(n.End) - hidden
}

func (s *Session) extentOf(n *syntax.Node) *extent {
	if n == nil {
		return nil
	}
	text, start, end := s.textOf(n)
	return &extent{text.ID, text.position(start), text.position(end)}
}

// lineOf returns the line on which a node starts, and 0 for one that is not shown.
func (s *Session) lineOf(n *syntax.Node) int {
	if text, start, _ := s.textOf(n); start >= 0 {
		return text.position(start).Line
	}
	return 0
}
