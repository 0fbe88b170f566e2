package debug

// What is kept of a program's output.
const (
	maxLines      = 500
	maxLinePoints = 2000
)

type lineKind string

const (
	printed   lineKind = "print"
	unhandled lineKind = "rejection"
	violation lineKind = "violation"
)

type outputLine struct {
	Kind   lineKind `json:"kind"`
	Text   string   `json:"text"`
	Moment moment   `json:"moment"` // that shows where it came from
}

// output holds the latest lines.
type output struct {
	Lines   []outputLine `json:"lines"`
	Dropped int          `json:"dropped"`
}

func (o *output) add(kind lineKind, text string, at moment) {
	if len(o.Lines) == maxLines {
		o.Lines = o.Lines[1:]
		o.Dropped++
	}
	o.Lines = append(o.Lines, outputLine{kind, shortened(text, maxLinePoints), at})
}

// shortened cuts a text after some number of code points.
func shortened(text string, most int) string {
	for at := range text {
		if most--; most < 0 {
			return text[:at] + "…"
		}
	}
	return text
}
