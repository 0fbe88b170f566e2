package lsp

import (
	"context"
	"fmt"
	"html"
	"regexp"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/symbol"
	"github.com/stepcheck/stepcheck/internal/source"
)

// maxListed bounds the lists of a hover.
const maxListed = 12

func (s *server) Hover(ctx context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	c, m, err := s.mentionAt(ctx, params.TextDocumentPositionParams)
	if c == nil {
		return nil, err
	}
	var (
		lead  string
		items []string
	)
	switch {
	case m.Kind == symbol.Alias:
		lead, items = c.aboutAlias(m)
	case m.Kind == symbol.Nonterminal:
		lead, items = c.aboutNonterminal(m)
	case len(c.index.Signatures(m.Kind, m.Name())) > 0:
		lead, items = c.aboutAlgorithm(m)
	case m.Kind == symbol.Field:
		lead, items = c.aboutField(m)
	}
	if lead == "" {
		return nil, nil
	}
	if len(items) > maxListed {
		items = append(items[:maxListed-1], fmt.Sprintf("%d more", len(items)-maxListed+1))
	}
	// The text quotes a document that anyone may have written, so it is escaped.
	lines := []string{report.Prose(lead), ""}
	for _, item := range items {
		lines = append(lines, "- "+report.Prose(item))
	}
	text := strings.Join(lines, "\n")
	r, _ := c.rangeOf(m.Written())
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text}, Range: &r}, nil
}

func (c *cursor) aboutAlias(m symbol.Mention) (lead string, reasons []string) {
	known := c.result.Inspect().Algorithm(c.index.FuncAt(m.Span))
	if known == nil {
		return "", nil
	}
	typ, why := known.Alias(m.Name(), m.Span)
	if typ == "" {
		return "", nil
	}
	for _, reason := range why {
		switch {
		case reason.Step == nil:
			reasons = append(reasons, fmt.Sprintf("It starts as %s.", reason.Type))
		case reason.Assigned:
			reasons = append(reasons, fmt.Sprintf("Step %s makes it %s: %s", reason.Step.Number, reason.Type, plain(reason.Step.Span)))
		default:
			reasons = append(reasons, fmt.Sprintf("Step %s leaves it %s: %s", reason.Step.Number, reason.Type, plain(reason.Step.Span)))
		}
	}
	return fmt.Sprintf("_%s_ is %s.", m.Name(), typ), reasons
}

func (c *cursor) aboutAlgorithm(m symbol.Mention) (lead string, guards []string) {
	signatures := c.index.Signatures(m.Kind, m.Name())
	fn := signatures[0]
	own := c.index.FuncAt(m.Span)
	if own != nil && own.Header.Contains(m.Span) && own.Name == fn.Name {
		fn = own // one of a method's implementations
	}
	lead, _ = c.signature(fn)
	if known := c.result.Inspect().Algorithm(fn); known != nil && (fn == own || len(signatures) == 1) {
		guards = known.Guards()
	}
	if from := fn.Header.File; from != nil && from.Library != "" {
		guards = append(guards, "From "+from.Library+".")
	}
	return lead, guards
}

func (c *cursor) aboutField(m symbol.Mention) (lead string, declarations []string) {
	for _, decl := range c.declarations(m) {
		if typ := c.words(decl.Type); typ != "" {
			declarations = append(declarations, fmt.Sprintf("%s: %s", decl.Owner, typ))
		} else {
			declarations = append(declarations, decl.Owner)
		}
	}
	if len(declarations) == 0 {
		return "", nil
	}
	return "[[" + m.Name() + "]] is declared for:", declarations
}

func (c *cursor) aboutNonterminal(m symbol.Mention) (lead string, forms []string) {
	nonterminal := c.index.Program.Grammar.ByName[m.Name()]
	if nonterminal == nil {
		return "", nil
	}
	for _, form := range nonterminal.Forms {
		forms = append(forms, form.Text)
	}
	return "|" + m.Name() + "| is one of:", forms
}

var tags = regexp.MustCompile(`(?is)<del\b.*?</del>|<!--.*?-->|</?[a-z][^<>]*>`)

// plain returns a span's text on one line, without its markup.
func plain(span source.Span) string {
	text := tags.ReplaceAllString(strings.ReplaceAll(span.Text(), "<sup>", "^"), "")
	return strings.Join(strings.Fields(html.UnescapeString(text)), " ")
}
