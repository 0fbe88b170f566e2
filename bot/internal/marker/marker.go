// Package marker reads and writes the hidden lines by which the bot knows its
// own comments and check runs again.
//
// GitHub is the only record of what has been said on a pull request, so these
// are stored formats: every release must read what any earlier one wrote. A
// field may be added to the JSON of a marker. Any other change needs a new
// version, with the old one still read.
//
// Anyone can type a marker. Only those in the bot's own comments may be believed.
package marker

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

const (
	prefix        = "<!-- stepcheck:"
	findingPrefix = prefix + "v1 finding "
	suffix        = " -->"
)

// A State is what has become of a finding.
type State string

// The states.
const (
	Open      State = "open"
	Fixed     State = "fixed"
	Withdrawn State = "withdrawn" // still in the text, but no longer held against the pull request
	Dismissed State = "dismissed" // final
)

// An Entry is the part of a comment or a review's body about one finding.
type Entry struct {
	Names []string `json:"names"` // the finding's fingerprint, then its other names
	Rule  string   `json:"rule"`
	State State    `json:"state"`
	// Unsettled is set while the comment is being minimised or shown again. If that
	// is cut short, the states do not tell which it is.
	Unsettled bool `json:"unsettled,omitempty"`
	// Witness is set once a program has been seen to make the finding happen.
	Witness *Witness `json:"witness,omitempty"`

	// Status is one line of Markdown above the text, in every state but Open.
	Status string `json:"-"`
	Text   string `json:"-"`
}

// A Body is a comment or a review's body.
type Body struct {
	Intro   string
	Entries []Entry
}

// String returns the Markdown of the body. Only its own markers are read back
// as markers, whatever its texts hold.
func (b Body) String() string {
	var paragraphs []string
	add := func(text string) {
		if text = strings.TrimSpace(text); text != "" {
			paragraphs = append(paragraphs, strings.ReplaceAll("\n"+text, "\n"+findingPrefix, "\n "+findingPrefix)[1:])
		}
	}
	add(b.Intro)
	for _, e := range b.Entries {
		fields, _ := json.Marshal(e) // cannot fail, and escapes the > of a -->
		paragraphs = append(paragraphs, findingPrefix+string(fields)+suffix)
		if e.State != Open {
			add(e.Status)
		}
		add(e.Text)
	}
	return strings.Join(paragraphs, "\n\n")
}

// Parse reads a body. What it does not know as a marker is text.
func Parse(markdown string) Body {
	var b Body
	var text strings.Builder
	flush := func() {
		s := strings.TrimSpace(text.String())
		text.Reset()
		if len(b.Entries) == 0 {
			b.Intro = s
			return
		}
		e := &b.Entries[len(b.Entries)-1]
		if e.State != Open {
			e.Status, s, _ = strings.Cut(s, "\n")
		}
		e.Text = strings.TrimSpace(s)
	}
	// A comment that was edited in a browser has CRLF.
	for line := range strings.Lines(strings.ReplaceAll(markdown, "\r\n", "\n")) {
		if e, ok := parseEntry(line); ok {
			flush()
			b.Entries = append(b.Entries, e)
		} else {
			text.WriteString(line)
		}
	}
	flush()
	return b
}

func parseEntry(line string) (e Entry, ok bool) {
	fields, ok := strings.CutPrefix(line, findingPrefix)
	if !ok {
		return e, false
	}
	fields, ok = strings.CutSuffix(strings.TrimSpace(fields), suffix)
	return e, ok && json.Unmarshal([]byte(fields), &e) == nil && len(e.Names) > 0
}

// Answer returns the first line of the bot's answer to a comment.
func Answer(comment int64) string {
	return fmt.Sprintf(`%sv1 answer {"to":%d}%s`, prefix, comment, suffix)
}

const upheldFormat = prefix + `v1 upheld {"pull":%d}` + suffix

// Upheld returns the first line of the summary of a check run that fails only
// because an earlier run did, of a pull request or, for 0, of a merge group.
func Upheld(pull int) string { return fmt.Sprintf(upheldFormat, pull) }

// UpheldFrom reads that line.
func UpheldFrom(summary string) (pull int, upheld bool) {
	_, err := fmt.Sscanf(summary, upheldFormat, &pull)
	return pull, err == nil
}

// ExternalID returns the external ID of a task's check run. It names the pull
// request, which GitHub's events leave out for a fork; a merge group has 0.
func ExternalID(pull int, taskID string) string { return fmt.Sprintf("v1:%d:%s", pull, taskID) }

// PullOf returns the pull request that an external ID names, or 0.
func PullOf(externalID string) int {
	parts := strings.SplitN(externalID, ":", 3)
	if len(parts) != 3 || parts[0] != "v1" {
		return 0
	}
	pull, _ := strconv.Atoi(parts[1]) // 0 if it is no number
	return max(pull, 0)
}

// WithSuitePull adds to an external ID the pull request whose tests the check run uses, if that is not 0.
func WithSuitePull(externalID string, pull int) string {
	if pull == 0 {
		return externalID
	}
	return fmt.Sprintf("%s#%d", externalID, pull)
}

// SuitePullOf reads that back.
func SuitePullOf(externalID string) int {
	_, digits, _ := strings.Cut(externalID, "#")
	pull, _ := strconv.Atoi(digits) // 0 if it is no number
	return max(pull, 0)
}
