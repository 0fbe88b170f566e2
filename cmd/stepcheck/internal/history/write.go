package history

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

// WriteJSON writes the history for scripts.
func (h *History) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(h)
}

// WriteText writes the history for a terminal.
func (h *History) WriteText(w io.Writer) error {
	var b strings.Builder
	line := func(format string, args ...any) { b.WriteString(report.Plain(fmt.Sprintf(format, args...)) + "\n") }
	var lived []int
	for _, life := range h.Findings {
		where := life.Algorithm
		if life.Step != "" {
			where += ", step " + life.Step
		}
		line("%s in %s: %s [%s]", life.Severity, where, life.Message, life.Rule)
		came, span := "came ", days(life.Days)
		if life.Older {
			came, span = "as of", "at least "+span
		}
		line("  %s %s", came, cite(life.Came))
		if life.Went == nil {
			line("  stands at %s:%d, after %s", life.File, life.Line, span)
		} else {
			line("  went  %s", cite(*life.Went))
			line("  lived %s", span)
			lived = append(lived, life.Days)
		}
		line("")
	}
	for _, s := range h.Skipped {
		line("not checked: %.10s %s: %s", s.Hash, s.Date.Format(time.DateOnly), s.Reason)
	}

	summary := fmt.Sprintf("Versions: %d checked, %d not checked. Findings: %d standing, %d fixed",
		h.Checked, len(h.Skipped), len(h.Findings)-len(lived), len(lived))
	if slices.Sort(lived); len(lived) > 0 {
		summary += " after a median of " + days(lived[len(lived)/2])
	}
	if len(h.Libraries) > 0 {
		summary += ". Libraries: " + strings.Join(h.Libraries, ", ")
	}
	if len(h.MissingLibraries) > 0 {
		summary += ". Uses of these were not checked: " + strings.Join(h.MissingLibraries, ", ")
	}
	line("%s.", summary)
	_, err := io.WriteString(w, b.String())
	return err
}

func cite(c git.Commit) string {
	return fmt.Sprintf("%s %.10s %s", c.Date.Format(time.DateOnly), c.Hash, c.Subject)
}

func days(n int) string {
	if n == 1 {
		return "1 day"
	}
	return fmt.Sprintf("%d days", n)
}
