package markup

import "strings"

// A Token is a word, a sign or a piece of inline notation.
type Token struct {
	// Text is what is written, with its delimiters and with entities decoded.
	Text       string
	Start, End int32
	Kind       TokenKind
	// Spaced is set if a reader sees a blank before the token.
	Spaced bool
	// Marked is set for a token within <ins>, or before a <del>.
	Marked bool
	// Subscript is the first character of a subscript that follows it: '𝔽', 'ℤ' or 'ℝ'.
	Subscript rune
}

// TokenKind says how a Token is written.
type TokenKind uint8

// The kinds of token.
const (
	Word        TokenKind = iota // "Let", "list-concatenation", "Number::add", "𝔽"
	Sign                         // any other single character, "'s", "::" or "…"
	Numeral                      // 12, 0.5, 0x2F
	CodePoint                    // U+002F
	Alias                        // _name_
	Starred                      // *true*, *1*, *TypeError*
	Quoted                       // *"text"*, or `"text"` in old editions
	Enum                         // ~name~
	Nonterminal                  // |Name| or |Name[+In]|
	Code                         // `text`
	Member                       // [[Name]]
	Intrinsic                    // %Name%, or @@name in old editions
	Reference                    // an emu-xref with no text; Text is "#" and the id
	Production                   // an emu-grammar; Start and End bound its content
	Title                        // “Heading” or "Heading"
	Parameter                    // <sub>[Yield]</sub>
	Figure                       // a table within a step; Start and End bound its content
	marker                       // the "1." that starts a step; Text is its indentation
	item                         // an outermost <li>
)

// The signs that stand for markup.
const (
	SuperscriptStart = "⁽"
	SuperscriptEnd   = "⁾"
	BulletSign       = "•"
)

// Name returns the text of a token without its delimiters and annotations.
func (t *Token) Name() string {
	switch t.Kind {
	case Alias, Starred, Enum, Code:
		return t.Text[1 : len(t.Text)-1]
	case Quoted, Member:
		return t.Text[2 : len(t.Text)-2]
	case Nonterminal:
		name := t.Text[1 : len(t.Text)-1]
		if end := strings.IndexAny(name, "[?_"); end >= 0 {
			return name[:end]
		}
		return name
	case Intrinsic:
		return strings.Trim(t.Text, "%@")
	case Reference:
		return t.Text[1:]
	case Title:
		return strings.Trim(t.Text, `"“”`)
	default:
		return t.Text
	}
}
