package lsp

import (
	"strings"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// A drift tells where the lines of the text that was last checked are in a
// buffer that has been edited since, into something that cannot be checked.
// It lists the runs of lines that both have. Nil means that they are the same.
type drift []run

type run struct{ old, now, lines int }

func newDrift(old, now string) drift {
	if old == now {
		return nil
	}
	// Each distinct line becomes a rune, from above the surrogates.
	numbers := map[string]rune{}
	encode := func(text string) (runes []rune) {
		for line := range strings.SplitSeq(text, "\n") {
			if numbers[line] == 0 {
				numbers[line] = 0x10000 + rune(len(numbers))
			}
			runes = append(runes, numbers[line])
		}
		return runes
	}
	d, at := drift{}, run{}
	for _, part := range diffmatchpatch.New().DiffMainRunes(encode(old), encode(now), false) {
		at.lines = utf8.RuneCountInString(part.Text)
		if part.Type == diffmatchpatch.DiffEqual {
			d = append(d, at)
		}
		if part.Type != diffmatchpatch.DiffInsert {
			at.old += at.lines
		}
		if part.Type != diffmatchpatch.DiffDelete {
			at.now += at.lines
		}
	}
	return d
}

// forward returns where an old line is now, if it is still there. Lines count from 0.
func (d drift) forward(old int) (now int, ok bool) {
	for _, r := range d {
		if r.old <= old && old < r.old+r.lines {
			return r.now + old - r.old, true
		}
	}
	return old, d == nil
}

// backward returns where a line was. For one that is new, it returns the last line before it that is not.
func (d drift) backward(now int) (old int, exact bool) {
	if d == nil {
		return now, true
	}
	for _, r := range d {
		if r.now > now {
			break
		}
		old, exact = r.old+min(now-r.now, r.lines-1), now < r.now+r.lines
	}
	return old, exact
}
