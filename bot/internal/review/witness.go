package review

import (
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
)

// roomForStatuses is what a body must leave free after it has gained a witness.
const roomForStatuses = 8 << 10

// Remembered returns, by fingerprint, the witnesses that posts hold for the findings and the notes.
// Those that are confirmed are known to go wrong on this head. The others did on another.
func (s Subject) Remembered(posts []hub.Post) (confirmed, earlier map[string]analysis.Witness) {
	confirmed, earlier = map[string]analysis.Witness{}, map[string]analysis.Witness{}
	for e, n := range pair(parse(posts), s.Report.Findings) {
		stands := e.State == marker.Open || e.State == marker.Dismissed
		switch w, fingerprint := e.Witness.Read(), s.Report.Findings[n].Fingerprint; {
		case w == nil:
		case stands && e.Witness.Commit == s.Head:
			confirmed[fingerprint] = *w
		default:
			earlier[fingerprint] = *w
		}
	}
	return confirmed, earlier
}

// Annotate returns the annotations of some findings.
func Annotate(findings []analysis.Finding) []hub.Annotation { return annotations(findings, nil) }

func (s Subject) storedWitness(f analysis.Finding) *marker.Witness {
	if f.Witness == nil {
		return nil
	}
	return marker.Keep(*f.Witness, s.Head)
}

// showWitness has an entry show the finding's witness. An earlier one stays until a search has found that it no longer is one.
func (s Subject) showWitness(r *record, e *marker.Entry, f analysis.Finding) {
	if lapsed := s.Searched && e.Witness != nil; f.Witness == nil && !lapsed {
		return
	}
	was := *e
	e.Witness = s.storedWitness(f)
	if isBrief := strings.HasPrefix(e.Text, "- "); e.State == marker.Open && !isBrief {
		e.Text = strings.TrimSpace(s.inFull(f, place{r.Path, r.Line}))
	}
	if f.Witness != nil && utf8.RuneCountInString(r.body.String()) > maxBody-roomForStatuses {
		*e = was
	}
	r.changed = r.changed || !reflect.DeepEqual(*e, was)
}

// awaitWitness deals with an entry whose finding is a note but for its witness, and reports whether it is one.
// The types cannot tell whether the head has mended that, so it stays open until a search has.
func (s Subject) awaitWitness(r *record, e *marker.Entry) bool {
	i := slices.IndexFunc(s.Report.Findings, func(f analysis.Finding) bool {
		return f.Severity == analysis.Note && f.Witness == nil && shared(e.Names, f.Names()) > 0
	})
	if e.Witness == nil || i < 0 {
		return false
	}
	if names := storedNames(s.Report.Findings[i]); !slices.Equal(e.Names, names) {
		e.Names, r.changed = names, true
	}
	if s.Searched {
		r.settle(e, marker.Withdrawn, "**No longer shown:** as of "+short(s.Head)+", no program is known to go wrong at this step.")
	}
	return true
}
