package lsp

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/symbol"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// What is being typed, by the text before the cursor. The group is what a completion replaces.
var (
	typingField       = regexp.MustCompile(`(?:[_\]]\.|[^\[])(\[\[\w*)$|[_\]]\.(\[?)$`)
	typingAlias       = regexp.MustCompile(`(?:^|[^\pL\d_])(_[\pL\d]*)$`)
	typingNonterminal = regexp.MustCompile(`(?:^|[^\w|\]?])(\|\w*)$`)
	typingOperation   = regexp.MustCompile(`(?:^|[^\w.*~%|\[])([A-Z]\w*(?:::\w*)?)$`)
	typingNothing     = regexp.MustCompile(`[ (]()$`)

	fieldOwner = regexp.MustCompile(`_([\pL\d]+)_((?:\.\[\[\w+\]\])*)\.$`)
)

// ownerBefore reads "_alias_.[[A]].[[B]]." at the end of a text. The alias is empty if that is not there.
func ownerBefore(text string) (alias string, path []string) {
	m := fieldOwner.FindStringSubmatch(text)
	if m == nil {
		return "", nil
	}
	return m[1], strings.FieldsFunc(m[2], func(r rune) bool { return strings.ContainsRune(".[]", r) })
}

// An offer is one completion.
type offer struct {
	text, detail string
	fits         bool // the parameter for which it would be an argument
}

func (s *server) Completion(ctx context.Context, params *protocol.CompletionParams) (protocol.CompletionResult, error) {
	c, err := s.cursorAt(ctx, params.TextDocumentPositionParams)
	if c == nil {
		return protocol.CompletionItemSlice{}, err
	}
	for _, way := range []struct {
		typing  *regexp.Regexp
		closing string
		kind    protocol.CompletionItemKind
		offers  func(typed string) []offer
	}{
		{typingField, "]]", protocol.CompletionItemKindField, c.fields},
		{typingAlias, "_", protocol.CompletionItemKindVariable, c.aliases},
		{typingNonterminal, "|", protocol.CompletionItemKindClass, c.nonterminals},
		{typingOperation, "", protocol.CompletionItemKindFunction, c.operations},
		{typingNothing, "", protocol.CompletionItemKindVariable, c.aliases},
	} {
		if m := way.typing.FindStringSubmatch(c.before); m != nil {
			typed := strings.Join(m[1:], "")
			return c.items(way.offers(typed), way.kind, c.replaced(typed, way.closing)), nil
		}
	}
	return protocol.CompletionItemSlice{}, nil
}

// replaced returns the range of what has been typed, with the rest of the name
// if its closing mark follows, as when the editor has added that.
func (c *cursor) replaced(typed, closing string) protocol.Range {
	r := protocol.Range{Start: c.position, End: c.position}
	r.Start.Character -= units(typed)
	if typed != "" && closing != "" {
		r.End.Character += units(regexp.MustCompile(`^[\pL\d]*[` + regexp.QuoteMeta(closing) + `]{1,2}`).FindString(c.after))
	}
	return r
}

func (c *cursor) items(offers []offer, kind protocol.CompletionItemKind, replaced protocol.Range) protocol.CompletionItemSlice {
	items := protocol.CompletionItemSlice{}
	for _, o := range offers {
		rank := "1"
		if o.fits {
			rank = "0"
		}
		items = append(items, protocol.CompletionItem{
			Label: o.text, Kind: kind, Detail: protocol.NewOptional(o.detail), SortText: protocol.NewOptional(rank + o.text),
			TextEdit: &protocol.TextEdit{Range: replaced, NewText: o.text},
		})
	}
	return items
}

// wanted returns the type of the parameter whose argument is being written, or nil.
func (c *cursor) wanted() *ir.Type {
	if fn, argument := c.openCall(); fn != nil && argument < len(fn.Params) {
		return fn.Params[argument].Type
	}
	return nil
}

func (c *cursor) aliases(string) (offers []offer) {
	if known := c.result.Inspect().Algorithm(c.index.FuncAt(c.at)); known != nil {
		for _, alias := range known.Aliases(c.at, c.wanted()) {
			offers = append(offers, offer{"_" + alias.Name + "_", alias.Type, alias.Fits})
		}
	}
	return offers
}

// fields offers those of the owner's type or, if that is not known, all.
func (c *cursor) fields(typed string) (offers []offer) {
	alias, path := ownerBefore(strings.TrimSuffix(c.before, typed))
	if known := c.result.Inspect().Algorithm(c.index.FuncAt(c.at)); known != nil && alias != "" {
		for _, field := range known.Fields(c.at, alias, path, c.wanted()) {
			offers = append(offers, offer{"[[" + field.Name + "]]", field.Type, field.Fits})
		}
	}
	if len(offers) == 0 && strings.HasPrefix(typed, "[[") {
		for _, name := range slices.Sorted(maps.Keys(c.index.Program.FieldNames)) {
			offers = append(offers, offer{text: "[[" + name + "]]"})
		}
	}
	return offers
}

func (c *cursor) nonterminals(string) (offers []offer) {
	for _, nonterminal := range c.index.Program.Grammar.Nonterminals {
		offers = append(offers, offer{text: "|" + nonterminal.Name + "|"})
	}
	return offers
}

// operations offers nothing outside an algorithm, or for its steps' first words, where a capital starts a sentence.
func (c *cursor) operations(typed string) (offers []offer) {
	if c.index.FuncAt(c.at) == nil || strings.HasSuffix(c.before, ". "+typed) {
		return nil
	}
	p := c.index.Program
	names := slices.AppendSeq(slices.Collect(maps.Keys(p.Operations)), maps.Keys(p.Directed))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if strings.HasPrefix(name, typed[:1]) {
			label, _ := c.signature(c.index.Signatures(symbol.Operation, name)[0])
			offers = append(offers, offer{text: name, detail: label})
		}
	}
	return offers
}
