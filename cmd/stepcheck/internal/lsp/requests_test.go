package lsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func (e *editor) definitions(name, quote string) []string {
	e.t.Helper()
	result, err := e.Definition(e.t.Context(), &protocol.DefinitionParams{TextDocumentPositionParams: e.at(name, quote)})
	must(e.t, err)
	locations, _ := result.(protocol.LocationSlice)
	return e.quotes(locations)
}

func (e *editor) completions(name, quote string) (list []string) {
	e.t.Helper()
	result, err := e.Completion(e.t.Context(), &protocol.CompletionParams{TextDocumentPositionParams: e.at(name, quote)})
	must(e.t, err)
	items, _ := result.(protocol.CompletionItemSlice)
	slices.SortFunc(items, func(a, b protocol.CompletionItem) int {
		return strings.Compare(fmt.Sprint(a.SortText), fmt.Sprint(b.SortText))
	})
	for _, item := range items {
		detail, _ := item.Detail.Get()
		list = append(list, strings.TrimSpace(item.Label+" "+detail))
	}
	return list
}

func TestHover(t *testing.T) {
	e := newEditor(t, shelves(t), entry, imported)
	for _, test := range []struct {
		file, quote string
		want        []string
	}{
		{imported, "be Tag(_m‸ark_)", []string{"*mark* is a Number.", "It starts as a Number or a String", "Step 2 leaves it a Number: If"}},
		{imported, "return ‸_mark_", []string{"*mark* is a String."}},
		{entry, "and _v‸alue_ is", []string{"*value* is a String.", "Step 1 leaves it a String"}},
		{imported, "Let _w‸idth_", []string{"*width* is a mathematical integer."}},
		{imported, "𝔽(_width_)), Tag(_w‸idth_)", []string{"Step 1 makes it a mathematical integer"}},
		{imported, "_sh‸elf_: a", []string{"*shelf* is a Shelf Record."}},
		{imported, "If Is‸Text", []string{"IsText(*value*: a String or a Number): a Boolean", "Returns **true** only if *value* is a String."}},
		{imported, ".[[W‸idth]]", []string{"Shelf Record: an integer"}},
		{entry, "of |T‸itle|", []string{"Title : Word"}},
	} {
		hover, err := e.Hover(t.Context(), &protocol.HoverParams{TextDocumentPositionParams: e.at(test.file, test.quote)})
		if err != nil || hover == nil {
			t.Fatal(test.quote, err)
		}
		for _, want := range test.want {
			if got := hover.Contents.(*protocol.MarkupContent).Value; !strings.Contains(got, want) {
				t.Errorf("%s: no %q in:\n%s", test.quote, want, got)
			}
		}
	}
}

func TestDefinition(t *testing.T) {
	e := newEditor(t, shelves(t), entry, imported)
	same(t, e.definitions(imported, "Return _f‸irst_"), "shelves.html:28 first")
	same(t, e.definitions(imported, "Polish ‸_shelf_"), "shelves.html:17 shelf")
	same(t, e.definitions(imported, "𝔽(_width_)), T‸ag"), "spec.html:33 Tag")
	same(t, e.definitions(imported, ".[[‸Width]]"), "shelves.html:7 Width")
	same(t, e.definitions(imported, "T‸ag each"))
	same(t, e.definitions(entry, "of |W‸ord|"), "spec.html:10 Word")
	same(t, e.definitions(entry, "be Word‸Count"), "spec.html:16 WordCount")
	same(t, e.definitions(entry, "Return _s‸um_ + 1"), "spec.html:25 sum")

	e.replace(imported, "1. Return _first_.", `1. If _width_ = 0, then
      1. Let _last_ be _first_.
    1. Else,
      1. Let _last_ be *""*.
    1. For each String _tag_ of _tags_, do
      1. Set _last_ to _tag_.
    1. For each String _tag_ of _tags_, do
      1. Return _tag_.
    1. Return _last_.`)
	same(t, e.definitions(imported, "Return _l‸ast_"), "shelves.html:32 last", "shelves.html:34 last")
	same(t, e.definitions(imported, "Return _t‸ag_"), "shelves.html:37 tag")
}

func TestReferences(t *testing.T) {
	e := newEditor(t, shelves(t), entry, imported)
	references := func(name, quote string) []string {
		found, err := e.References(t.Context(), &protocol.ReferenceParams{TextDocumentPositionParams: e.at(name, quote)})
		must(t, err)
		return e.quotes(found)
	}
	// Neither the word in a sentence, a String nor deleted text.
	same(t, references(entry, "T‸ag ("), "shelves.html:28 Tag", "shelves.html:29 Tag", "shelves.html:29 Tag")
	same(t, references(entry, "Is‸Text ("), "shelves.html:3 IsText", "shelves.html:27 IsText")
	same(t, references(entry, "Let _s‸um_"), "spec.html:21 sum")
	same(t, references(entry, "1 + _e‸xtra_"), "spec.html:20 extra", "spec.html:25 extra")
}

func TestRename(t *testing.T) {
	for _, test := range []struct {
		file, quote, name string
		want              *strings.Replacer
	}{
		{imported, "Polish ‸_shelf_", "_rack_", strings.NewReplacer("_shelf_", "_rack_")},
		{imported, "If Is‸Text", "IsWording", strings.NewReplacer("IsText", "IsWording")},
		{imported, ".[[W‸idth]]", "[[Span]]", strings.NewReplacer("[[Width]]", "[[Span]]")},
		{entry, "be Word‸Count", "Size", strings.NewReplacer("WordCount", "Size")},
		{entry, "of |W‸ord|", "Term", strings.NewReplacer("`Word`", "`Word`", "WordCount", "WordCount", "Word", "Term")},
		{entry, "T‸itle[Long]", "Name", strings.NewReplacer("Titles", "Titles", "Title", "Name")},
	} {
		e := newEditor(t, shelves(t), entry, imported)
		want := []string{test.want.Replace(e.texts[entry]), test.want.Replace(e.texts[imported])}
		edit, err := e.Rename(t.Context(), &protocol.RenameParams{TextDocumentPositionParams: e.at(test.file, test.quote), NewName: test.name})
		must(t, err)
		e.apply(edit)
		same(t, []string{e.texts[entry], e.texts[imported]}, want...)
	}
}

func (e *editor) refusesToRename(name, quote, to, want string) {
	e.t.Helper()
	_, err := e.Rename(e.t.Context(), &protocol.RenameParams{TextDocumentPositionParams: e.at(name, quote), NewName: to})
	if err == nil || !strings.Contains(err.Error(), want) {
		e.t.Errorf("renaming %s to %s: got %v, want %q", quote, to, err, want)
	}
}

func TestRenameRefuses(t *testing.T) {
	e := newEditor(t, shelves(t), imported)
	e.refusesToRename(imported, "Let _w‸idth_", "mark", "is taken")
	e.refusesToRename(imported, "If Is‸Text", "Tag", "is taken")
	e.refusesToRename(imported, "Let _w‸idth_", "two words", "is not a name")
	e.refusesToRename(imported, "Pol‸ish", "Rub", "there is no alias")
}

func TestLibrary(t *testing.T) {
	dir := t.TempDir()
	e := newEditor(t, dir)
	e.configure(fmt.Sprintf(`{"libraries": [%q]}`, shelves(t)))
	e.open(entry, callsIsText)
	same(t, e.shown())
	if got := e.definitions(entry, "Is‸Text"); len(got) != 1 || !strings.HasSuffix(got[0], "/spec.html:45 IsText") {
		t.Errorf("got %q", got)
	}
	e.refusesToRename(entry, "Is‸Text", "IsWording", "cannot be renamed here")
}

func TestCompletion(t *testing.T) {
	e := newEditor(t, shelves(t), imported)
	typed := func(step string) []string {
		t.Helper()
		e.replace(imported, "    1. Let _first_", "    1. "+strings.Replace(step, "‸", "", 1)+"\n    1. Let _first_")
		defer e.replace(imported, "    1. "+strings.Replace(step, "‸", "", 1)+"\n", "")
		return e.completions(imported, step)
	}
	e.replace(imported, "<del>Perform Tag(_width_).</del> ", "")
	same(t, typed("Let _x_ be _‸"), "_mark_ a Number", "_shelf_ a Shelf Record", "_width_ a mathematical integer")
	same(t, typed("Perform Describe(_‸")[:1], "_shelf_ a Shelf Record")
	same(t, typed("Perform Tag(_mark_, _shelf_.[[Below]].[[‸"),
		"[[Name]] a String", "[[Below]] a Shelf Record", "[[Width]] a mathematical integer")
	same(t, typed("Perform Is‸"), "IsText IsText(_value_: a String or a Number): a Boolean")
	same(t, typed("If |‸"), "|Title|", "|Word|")
	same(t, typed("Set _width_‸"))
}

func TestSignatureHelp(t *testing.T) {
	e := newEditor(t, shelves(t), entry, imported)
	e.replace(imported, "1. Return _first_.", `1. Return Tag(𝔽(max(1, 2)), *"a, (b"*`)
	for _, test := range []struct{ file, quote, want string }{
		{imported, "Return Tag(𝔽(max(1, ‸", "_n_: a Number"},
		{imported, `*"a, (b"*‸`, "optional _text_: a String"},
		{entry, "with argument ‸", "_extra_: an integer"},
	} {
		help, err := e.SignatureHelp(t.Context(), &protocol.SignatureHelpParams{TextDocumentPositionParams: e.at(test.file, test.quote)})
		if err != nil || help == nil {
			t.Fatal(test.quote, err)
		}
		active, _ := help.ActiveParameter.Get()
		place := help.Signatures[0].Parameters[active].Label.(protocol.ParameterInformationLabelTuple)
		same(t, []string{help.Signatures[0].Label[place[0]:place[1]]}, test.want)
	}
}

func TestOutline(t *testing.T) {
	e := newEditor(t, shelves(t), entry)
	result, err := e.DocumentSymbol(t.Context(), &protocol.DocumentSymbolParams{TextDocument: e.id(entry)})
	must(t, err)
	var (
		lines []string
		list  func([]protocol.DocumentSymbol, string)
	)
	list = func(symbols []protocol.DocumentSymbol, indent string) {
		for _, symbol := range symbols {
			lines = append(lines, indent+symbol.Name)
			list(symbol.Children, indent+"  ")
		}
	}
	list(result.(protocol.DocumentSymbolSlice), "")
	same(t, lines, "Titles", "  Static Semantics: WordCount", "    Title : Word", "    Title : Title `Word` Word", "Tag", "IsText")
}
