package extract_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// faulty has one mistake, on its tenth line.
const faulty = `<emu-clause id="sec-half" type="abstract operation">
  <h1>
    Half ( _n_: an integer ): a Number
  </h1>
  <dl class="header">
  </dl>
  <emu-alg>
    1. If _n_ ≤ 0, then
      1. Return 𝔽(_n_).
    1. Return _n_ × 0.5.
  </emu-alg>
</emu-clause>
`

func load(t *testing.T, files map[string]string) (*extract.Spec, error) {
	t.Helper()
	tree := fstest.MapFS{}
	for name, text := range files {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return extract.Load(t.Context(), tree, extract.ReadOptions{})
}

func TestEveryWayOfSavingGivesTheSameFinding(t *testing.T) {
	const mark = "\uFEFF"
	crlf := strings.ReplaceAll(faulty, "\n", "\r\n")
	for name, text := range map[string]string{
		"plain":                   faulty,
		"byte-order mark":         mark + faulty,
		"CRLF":                    crlf,
		"CR":                      strings.ReplaceAll(faulty, "\n", "\r"),
		"no last line end":        strings.TrimSpace(faulty),
		"UTF-16LE":                spectest.UTF16(binary.LittleEndian, mark+crlf),
		"UTF-16BE":                spectest.UTF16(binary.BigEndian, mark+faulty),
		"UTF-16LE without a mark": spectest.UTF16(binary.LittleEndian, faulty),
		"UTF-16BE without a mark": spectest.UTF16(binary.BigEndian, faulty),
		"tabs":                    strings.ReplaceAll(faulty, "  ", "\t"),
		"entities":                strings.NewReplacer("≤", "&le;", "𝔽", "&#x1D53D;", "×", "&#215;").Replace(faulty),
		"upper case":              strings.NewReplacer("emu-", "EMU-", "h1", "H1", "dl", "DL", "type=", "TYPE=").Replace(faulty),
		"single quotes":           strings.ReplaceAll(faulty, `"`, "'"),
		"no quotes":               strings.NewReplacer(`"sec-half"`, "sec-half", `"header"`, "header").Replace(faulty),
		"non-breaking spaces":     strings.NewReplacer("an ", "an\u00a0", "Return ", "Return&nbsp;").Replace(faulty),
	} {
		t.Run(name, func(t *testing.T) {
			spec, err := load(t, map[string]string{"spec.html": text})
			if err != nil {
				t.Fatal(err)
			}
			result, err := analysis.Check(t.Context(), spec, analysis.Options{})
			if err != nil {
				t.Fatal(err)
			}
			report := result.Report()
			if f := report.Findings; len(f) != 1 || f[0].Line != 10 || f[0].Step != "2" || f[0].Rule != "return-type" || len(report.Unparsed) > 0 {
				t.Errorf("found %+v\nand did not understand %+v", f, report.Unparsed)
			}
		})
	}
}

func refused(t *testing.T, files map[string]string, want string) {
	t.Helper()
	if _, err := load(t, files); err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v\nwant %s", err, want)
	}
}

func TestRefusalsNameTheCauseAndThePlace(t *testing.T) {
	change := func(old, text string) string { return strings.Replace(faulty, old, text, 1) }
	for name, c := range map[string]struct{ text, want string }{
		"Latin-1":          {change("×", "\xd7"), ":10:19: the byte 0xD7 is not valid UTF-8"},
		"a NUL":            {change("0.5", "\x00"), ":10:21: the file has a NUL byte"},
		"UTF-16 cut short": {spectest.UTF16(binary.LittleEndian, "\uFEFF"+faulty) + "\n", ":13:1: the file is not valid UTF-16"},
		"UTF-32":           {"\xff\xfe\x00\x00<\x00\x00\x00", ": the file is encoded in UTF-32"},
		"a conflict": {change("    1. Return _n_ × 0.5.\n", "<<<<<<< HEAD\n=======\n>>>>>>> topic\n"),
			":10:1: the file has a merge-conflict marker"},
		"a comment open in a step":    {change("</emu-alg>", "<!-- </emu-alg>"), ":11:3: the comment is not closed"},
		"a comment that another ends": {change("</emu-alg>", "<!-- </emu-alg>") + "<!-- -->", ":11:3: the comment is not closed"},
		"no <emu-alg>":                {change("<emu-alg>", ""), ":11:3: </emu-alg> has no <emu-alg> to close"},
		"cut short":                   {strings.Split(faulty, "0.5")[0], ":7:3: <emu-alg> is not closed"},
		"an open grammar":             {"<emu-grammar>A : `a`\n" + faulty, ":1:1: <emu-grammar> is not closed"},
		"an open comment":             {faulty + "<!-- " + faulty, ":13:1: the comment is not closed"},
		"an open tag":                 {faulty + "<p id='a", ":13:1: the tag <p is not closed"},
		"an open script":              {"<script>" + faulty, ":1:1: <script> is not closed"},
		"an open note":                {faulty + "<emu-note>" + faulty, ":13:1: <emu-note> is not closed, which hides"},
		"an open deletion":            {faulty + "<del>" + faulty, ":13:1: <del> is not closed, which hides"},
		"an empty file":               {"", ":1:1: no algorithms"},
		"only prose":                  {"<p>Nothing yet.</p>", ":1:1: no algorithms"},
		"a rendered page": {"<emu-clause><emu-alg><ol><li>Return 1.</li></ol></emu-alg></emu-clause>",
			":1:13: this is a page that ecmarkup has rendered"},
		"a missing import": {faulty + `<emu-import href="gone.html">`, `:13:1: cannot import "gone.html": there is no file`},
		"an outer import":  {faulty + `<emu-import href="../spec.html">`, `:13:1: cannot import "../spec.html": it is outside`},
		"an import cycle":  {faulty + `<emu-import href="spec.html">`, ":13:1: the imports form a cycle"},
	} {
		t.Run(name, func(t *testing.T) { refused(t, map[string]string{"spec.html": c.text}, "spec.html"+c.want) })
	}
}

func TestLimits(t *testing.T) {
	algorithm := func(steps string) string { return "<emu-alg>\n" + steps + "</emu-alg>" }
	var staircase strings.Builder
	for depth := range markup.MaxStepDepth + 1 {
		staircase.WriteString(strings.Repeat(" ", depth) + "1. Repeat,\n")
	}
	for name, c := range map[string]struct{ text, want string }{
		"size":             {strings.Repeat(" ", markup.MaxFileSize+1), ": the file is larger than 64 MiB"},
		"nesting":          {strings.Repeat("<emu-clause>\n", markup.MaxNesting+1), ":201:1: elements are nested more than 200 deep"},
		"elements":         {strings.Repeat("<p>\n", markup.MaxElements+1), ":500001:1: the document has more than 500000 elements"},
		"length of a step": {algorithm("1. " + strings.Repeat("a", markup.MaxStepLength)), ":2:1: the step is longer than 16384 bytes"},
		"steps":            {algorithm(strings.Repeat("1. Return.\n", markup.MaxSteps+1)), ":1:1: the algorithm has more than 2000 steps"},
		"nesting of steps": {algorithm(staircase.String()), ":66:65: steps are nested more than 64 deep"},
		"grammar": {"<emu-grammar>" + strings.Repeat("A : B? C? D? E? F? G? H? I?\n", 1000) + "</emu-grammar>",
			":1:1: the grammar has more than 250000 alternatives"},
	} {
		t.Run(name, func(t *testing.T) { refused(t, map[string]string{"spec.html": c.text}, "spec.html"+c.want) })
	}
	t.Run("imports", func(t *testing.T) {
		files := map[string]string{}
		for i := range markup.MaxImports + 1 {
			files[fmt.Sprint(i)] = ""
			files["spec.html"] += fmt.Sprintf("<emu-import href=%d>\n", i)
		}
		refused(t, files, "spec.html:1001:1: the document imports more than 1000 files")
	})
}
