package lsp

import (
	"os/exec"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/stepcheck/stepcheck/internal/gittest"
)

const (
	entry    = "spec.html"
	imported = "shelves.html"

	mistake    = "argument-type shelves.html:29 _width_"
	notChecked = "not-checked shelves.html:30 Polish _shelf_ until it shines"

	callsIsText = `<emu-clause id=n type="abstract operation"><h1>N ( )</h1><emu-alg>
1. Perform IsText(*""*).
</emu-alg></emu-clause>`
)

func TestFindingsAcrossFiles(t *testing.T) {
	e := newEditor(t, shelves(t), entry)
	same(t, e.shown(), mistake, notChecked)
	got := e.diagnostics[e.id(imported).URI]
	if got[0].Severity != protocol.DiagnosticSeverityError || got[1].Severity != protocol.DiagnosticSeverityHint {
		t.Errorf("the severities are %v and %v", got[0].Severity, got[1].Severity)
	}
	related := got[0].RelatedInformation
	same(t, []string{e.quote(related[len(related)-1].Location)}, "spec.html:34 _n_: a Number,")

	e.replace(entry, "_n_: a Number", "_n_: a Number or an integer")
	same(t, e.shown(), notChecked)

	delete(e.texts, entry)
	must(t, e.DidClose(t.Context(), &protocol.DidCloseTextDocumentParams{TextDocument: e.id(entry)}))
	same(t, e.shown())
}

func TestQuickFix(t *testing.T) {
	for name, lineEnd := range map[string]string{"LF": "\n", "CRLF": "\r\n"} {
		t.Run(name, func(t *testing.T) {
			e := newEditor(t, shelves(t))
			before := strings.ReplaceAll(strings.Replace(e.text(imported), "« Tag", "«\u00a0Tag", 1), "\n", lineEnd)
			e.open(imported, before)
			at := e.at(imported, "Let ‸_tags_").Position
			actions, err := e.CodeAction(t.Context(), &protocol.CodeActionParams{
				TextDocument: e.id(imported), Range: protocol.Range{Start: at, End: at},
			})
			if err != nil || len(actions) != 1 {
				t.Fatal(actions, err)
			}
			e.apply(actions[0].(*protocol.CodeAction).Edit)
			same(t, []string{e.texts[imported]}, strings.Replace(before, "Tag(_width_) »", "Tag(𝔽(_width_)) »", 1))
			same(t, e.shown(), notChecked)
		})
	}
}

func TestUnreadableTextKeepsTheFindings(t *testing.T) {
	e := newEditor(t, shelves(t), imported)
	e.settle()
	e.replace(imported, "  <emu-table", "<!-- begun\n\n  <emu-table")
	e.replace(imported, "Return _first_.", "Return _first_, or else")
	same(t, e.shown(), "argument-type shelves.html:31 _width_", "cannot-check shelves.html:4 <!-- begun",
		"not-checked shelves.html:32 Polish _shelf_ until it shines")
	same(t, e.definitions(imported, "𝔽(_wi‸dth_)"), "shelves.html:28 width")
	same(t, e.completions(imported, "Return _‸first_")[:2], "_first_ a String", "_mark_ a Number")
	e.refusesToRename(imported, "_w‸idth_", "w", "cannot be checked as it stands")
}

// Each keystroke of a new clause is answered, and the finding above it stays.
func TestTyping(t *testing.T) {
	e := newEditor(t, shelves(t), imported)
	e.settle()
	const clause = `<emu-clause id="a" type="abstract operation"><h1>A ( _s_: a Shelf Record ): a String</h1><emu-alg>
1. If |Word| is *"𝔽"*, then
  1. <ins>Return ? Tag(𝔽(_s_.[[Width]]), « »)</ins>.
</emu-alg></emu-clause>`
	for _, key := range clause {
		end := len(e.texts[imported])
		e.splice(imported, end, end, string(key))
		if shown := strings.Join(e.shown(), "\n"); !strings.Contains(shown, mistake) {
			t.Fatalf("after %q there is only:\n%s", e.texts[imported][end-20:], shown)
		}
		at := protocol.TextDocumentPositionParams{TextDocument: e.id(imported), Position: positionOf(e.texts[imported], end)}
		e.askAll(at)
	}
}

// askAll makes each request that should never fail.
func (e *editor) askAll(at protocol.TextDocumentPositionParams) {
	e.t.Helper()
	ctx := e.t.Context()
	_, hover := e.Hover(ctx, &protocol.HoverParams{TextDocumentPositionParams: at})
	_, completion := e.Completion(ctx, &protocol.CompletionParams{TextDocumentPositionParams: at})
	_, signature := e.SignatureHelp(ctx, &protocol.SignatureHelpParams{TextDocumentPositionParams: at})
	_, references := e.References(ctx, &protocol.ReferenceParams{TextDocumentPositionParams: at})
	_, outline := e.DocumentSymbol(ctx, &protocol.DocumentSymbolParams{TextDocument: at.TextDocument})
	for _, err := range []error{hover, completion, signature, references, outline} {
		if err != nil {
			e.t.Fatalf("at %v: %v", at.Position, err)
		}
	}
}

func TestPositionsPastTheEnd(t *testing.T) {
	e := newEditor(t, shelves(t), imported)
	for _, at := range []protocol.Position{{Line: 28, Character: 999}, {Line: 999, Character: 999}, {Line: 28, Character: 28}} {
		e.askAll(protocol.TextDocumentPositionParams{TextDocument: e.id(imported), Position: at})
	}
}

func TestWhichFilesAreChecked(t *testing.T) {
	e := newEditor(t, shelves(t))
	e.open("page.html", "<p>Not ecmarkup <!--")
	e.open("index.html", `<span class="secnum">1</span><emu-alg><ol></ol></emu-alg>`)
	same(t, e.shown())

	// An unsaved file stands alone until it is imported.
	e.open("new.html", callsIsText)
	same(t, e.shown(), `unknown-operation new.html:2 IsText(*""*)`)
	e.write(entry, `<emu-import href="new.html"></emu-import>`+e.text(entry))
	same(t, e.shown(), mistake, notChecked)
}

func TestBrokenFromTheStart(t *testing.T) {
	e := newEditor(t, shelves(t))
	e.write(entry, "<!-- begun\n"+e.text(entry))
	e.open(imported, e.text(imported))
	same(t, e.shown(), "cannot-check spec.html:1 <!-- begun")
}

func TestStepsWithOneCause(t *testing.T) {
	e := newEditor(t, shelves(t), entry, imported)
	e.replace(imported, "Tag(_width_) »", "Tag(_mark_) »")
	e.replace(imported, "Return _first_.", "Perform Xyzzy().\n    1. Return _first_.")
	e.replace(entry, "1. Return the string-", "1. Perform Xyzzy().\n    1. Return the string-")
	same(t, e.shown(), notChecked, "unknown-operation shelves.html:31 1. Perform Xyzzy().", "unknown-operation spec.html:40 Xyzzy()")
	step := e.diagnostics[e.id(imported).URI][0]
	same(t, []string{e.quote(step.RelatedInformation[0].Location)}, "spec.html:40 Xyzzy()")
}

func TestConfiguration(t *testing.T) {
	e := newEditor(t, shelves(t), entry)
	e.write(".github/stepcheck.yml", "rules:\n  argument-type: off\n")
	same(t, e.shown(), notChecked)
	e.write(".github/stepcheck.yml", "\nrulse: {}\n")
	same(t, e.shown(), "cannot-check .github/stepcheck.yml:2 rulse: {}", notChecked)
}

func TestOnlyNew(t *testing.T) {
	e := newEditor(t, shelves(t), imported)
	git := func(args ...string) {
		cmd := exec.CommandContext(t.Context(), "git", args...)
		cmd.Dir, cmd.Env = e.dir, append(cmd.Environ(), gittest.Env...)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	git("init", "-q", "-b", "main")
	e.configure(`{"stepcheck": {"onlyNew": true}}`)
	same(t, e.shown(), mistake, notChecked)
	if len(e.messages) != 1 || !strings.Contains(e.messages[0], "no base to compare with") {
		t.Errorf("the messages are %q", e.messages)
	}

	git("add", ".")
	git("commit", "-q", "-m", "Start")
	e.configure(`{"notes": true}`)
	same(t, e.shown())
	e.replace(imported, "Return _first_", "Return _frist_")
	same(t, e.shown(), "unknown-variable shelves.html:31 _frist_")
}
