package host

import (
	"math"
	"testing"
)

func TestParseDate(t *testing.T) {
	for text, want := range map[string]string{
		"1984":                              "1984-01-01T00:00:00.000Z",
		"1984-02-29T24:00":                  "1984-03-01T00:00:00.000Z",
		"1984-02-03T04:05:06.7-01:30":       "1984-02-03T05:35:06.700Z",
		"-000001-01-01T00:00Z":              "-000001-01-01T00:00:00.000Z",
		"+275760-09-13T00:00:00.000Z":       "+275760-09-13T00:00:00.000Z",
		"Fri Feb 03 1984 04:05:06 GMT+0100": "1984-02-03T03:05:06.000Z",
		"Fri, 03 Feb 1984 04:05:06 GMT":     "1984-02-03T04:05:06.000Z",
	} {
		if got := formatDate(int64(parseDate(text))); got != want {
			t.Errorf("%s is read as %s", text, got)
		}
	}
	for _, text := range []string{"", "soon", "1985-02-29", "1984-13", "-000000", "1984T24:01", "+275760-09-13T00:00:00.001Z"} {
		if got := parseDate(text); !math.IsNaN(got) {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}
