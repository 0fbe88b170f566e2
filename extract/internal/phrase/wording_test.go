package phrase

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/source"
)

func TestWordingReadsNamedParts(t *testing.T) {
	type order struct {
		Buyer  markup.Passage
		Urgent bool
		Items  []struct{ Name, Size markup.Passage }
	}
	orders := NewWording[order](
		"$anything:buyer wants $items [ now #urgent ] [ , $remainder ]",
		"items = $item:items", "items = $items and $item:items", "item = $member:name [ ( $balanced:size ) ]")
	var parser Parser
	for text, want := range map[string]string{
		"The shop wants [[A]] (one (or two)) and [[B]] now, or wants more": "The shop true A=one (or two) B=",
		"Hello. Nobody <del>else</del> wants [[A]].":                       "Nobody false A=",
		"wants [[A]]": "",
	} {
		got := ""
		if o, ok := orders.Find(&parser, markup.Read((&source.File{Text: text}).Span())); ok {
			got = fmt.Sprint(o.Buyer.Text(), " ", o.Urgent)
			for _, item := range o.Items {
				got += " " + item.Name.Name() + "=" + item.Size.Text()
			}
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestWordingChecksItsLabels(t *testing.T) {
	for pattern, want := range map[string]string{
		"the $alias:nmae": "no field for the label nmae",
		"the $alias":      "has no label",
		"the #name":       "is no bool",
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("%s: got %s", pattern, got)
				}
			}()
			NewWording[struct{ Name markup.Passage }](pattern).prepare()
		}()
	}
}
