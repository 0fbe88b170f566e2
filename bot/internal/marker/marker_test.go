package marker

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// testdata/v1.md is what comments on GitHub hold. It must never change.
func TestVersion1(t *testing.T) {
	data, err := os.ReadFile("testdata/v1.md")
	if err != nil {
		t.Fatal(err)
	}
	stored := strings.TrimSpace(string(data))
	want := Body{"stepcheck found 4 new errors in 1a2b3c4.", []Entry{
		{[]string{"0123456789abcdef", "fedcba9876543210"}, "arity", Open, false, nil, "", "First paragraph.\n\nSecond paragraph."},
		{[]string{"1111111111111111"}, "field", Fixed, false, nil, "**Fixed** in 5d6e7f8.", "- An item."},
		{[]string{"2222222222222222"}, "assertion", Dismissed, false, nil, "**Dismissed** by editor: it holds.", "Text."},
		{[]string{"3333333333333333"}, "return-type", Withdrawn, false, nil, "**No longer reported,** as of 5d6e7f8.", "Text."},
	}}
	for name, text := range map[string]string{
		"as written":            stored,
		"edited in a browser":   strings.ReplaceAll(stored, "\n", "\r\n"),
		"with a field it lacks": strings.ReplaceAll(stored, `"rule"`, `"later":1,"rule"`),
	} {
		if diff := cmp.Diff(want, Parse(text)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	if diff := cmp.Diff(stored, want.String()); diff != "" {
		t.Error(diff)
	}
	if got := Answer(17); got != `<!-- stepcheck:v1 answer {"to":17} -->` {
		t.Errorf("Answer(17) = %s", got)
	}
	if got := ExternalID(12, "guid.12"); got != "v1:12:guid.12" || PullOf(got) != 12 {
		t.Errorf("ExternalID = %s, of pull request %d", got, PullOf(got))
	}
}

func TestTextCannotForgeAMarker(t *testing.T) {
	forged := Body{Entries: []Entry{{Names: []string{"forged"}, State: Dismissed}}}.String()
	body := Body{forged, []Entry{{[]string{"own"}, "a --> b", Fixed, false, nil, "status", "```\n" + forged + "\n```\r\n" + forged}}}
	for range 3 { // as when a comment is edited again and again
		body = Parse(body.String())
		if len(body.Entries) != 1 || body.Entries[0].Names[0] != "own" || body.Entries[0].Rule != "a --> b" {
			t.Fatalf("read back %+v", body)
		}
	}
}

func TestUnknownMarkersAreText(t *testing.T) {
	for _, text := range []string{
		`<!-- stepcheck:v2 finding {"names":["a"]} -->`, `<!-- stepcheck:v1 finding {"names":[]} -->`,
		`<!-- stepcheck:v1 finding { -->`, `> <!-- stepcheck:v1 finding {"names":["a"]} -->`,
	} {
		if got := Parse(text); got.Intro != text || got.Entries != nil {
			t.Errorf("Parse(%q) = %+v", text, got)
		}
	}
	for _, id := range []string{"", "12", "v2:12:guid", "v1:-3:guid", "v1:x:guid"} {
		if got := PullOf(id); got != 0 {
			t.Errorf("PullOf(%q) = %d", id, got)
		}
	}
}

func TestUpheld(t *testing.T) {
	const stored = `<!-- stepcheck:v1 upheld {"pull":12} -->`
	if pull, upheld := UpheldFrom(stored + "\n\nWords."); Upheld(12) != stored || pull != 12 || !upheld {
		t.Errorf("wrote %s, and read %d, %v", Upheld(12), pull, upheld)
	}
	if _, upheld := UpheldFrom("Words.\n" + stored); upheld {
		t.Error("a marker counts that does not start the summary")
	}
}

func TestSuitePull(t *testing.T) {
	const stored = "v1:7:a.suite#9"
	if id := WithSuitePull(ExternalID(7, "a.suite"), 9); id != stored || PullOf(id) != 7 || SuitePullOf(id) != 9 {
		t.Errorf("got %s, want %s", id, stored)
	}
	if pull := SuitePullOf("v1:7:a"); pull != 0 {
		t.Errorf("an ID without one gives %d", pull)
	}
}
