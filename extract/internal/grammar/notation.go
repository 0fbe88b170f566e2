package grammar

import (
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A part is a symbol of a right-hand side that is read in full.
type part struct {
	ir.Part
	written  string // as the text of a form has it; empty for an annotation
	optional bool
}

// A notation is a right-hand side that is read in full.
type notation struct {
	guard     []ir.Argument
	parts     []part
	except    []ir.Part
	condition string
}

// lookaheadOperators says of each operator whether it negates. Longer ones come first.
var lookaheadOperators = []struct {
	text    string
	negated bool
}{{"==", false}, {"=", false}, {"∈", false}, {"<-", false}, {"!=", true}, {"≠", true}, {"∉", true}, {"<!", true}}

// readNotation reads all that readSymbols does, and all that it passes over.
func (r *reader) readNotation(text string) notation {
	const most = 16 // parts to make room for
	n := notation{parts: make([]part, 0, min(strings.Count(text, " ")-strings.Count(text, ", ")+1, most))}
	for text != "" {
		size := 1
		switch c := text[0]; {
		case c == '#' || strings.HasPrefix(text, "//"):
			return n
		case strings.HasPrefix(text, "but not"):
			rest := r.readNotation(strings.TrimPrefix(strings.TrimSpace(text[len("but not"):]), "one of"))
			for _, p := range rest.parts {
				if p.written != "or" {
					n.except = append(n.except, p.Part)
				}
			}
			n.condition = rest.condition
			return n
		case c == '[':
			size = bracketLength(text)
			r.readAnnotation(&n, strings.TrimSpace(strings.TrimSuffix(text[1:size], "]")))
		case c == '?' && len(n.parts) > 0:
			n.parts[len(n.parts)-1].optional = true
		case c == '`' || c == '>' || c == '<' || identifierLength(text) > 0:
			var p part
			p, size = r.readPart(text)
			n.parts = append(n.parts, p)
		}
		text = text[size:]
	}
	return n
}

// readPart reads the terminal or nonterminal with which a text starts.
func (r *reader) readPart(text string) (p part, size int) {
	switch text[0] {
	case '`':
		size = terminalLength(text)
		p.Part = ir.Part{Kind: ir.TerminalPart, Text: strings.TrimSuffix(text[1:size], "`")}
	case '>':
		size = len(text)
		p.Part = describedCodePoints(strings.TrimSpace(text[1:]))
	case '<':
		size = max(strings.IndexByte(text, '>')+1, 1)
		p.Part = r.namedCodePoints(text[:size])
	default:
		size = identifierLength(text)
		p.Part, p.written = ir.Part{Kind: ir.NonterminalPart, Text: text[:size]}, text[:size]
		if strings.HasPrefix(text[size:], "+") {
			p.Kind = ir.UnreadPart
		}
		if strings.HasPrefix(text[size:], "[") {
			end := size + bracketLength(text[size:])
			p.Args, size = readArguments(text[size:end]), end
		}
		return p, size
	}
	p.written = text[:size]
	return p, size
}

// readAnnotation reads what stands between brackets of its own.
func (r *reader) readAnnotation(n *notation, text string) {
	add := func(s ir.Part) { n.parts = append(n.parts, part{Part: s}) }
	_, condition, conditional := strings.Cut(text, "but only if ")
	switch {
	case text == "empty":
	case strings.HasPrefix(text, "+") || strings.HasPrefix(text, "~"):
		n.guard = append(n.guard, readArguments(text)...)
	case strings.HasPrefix(text, "no ") && strings.Contains(text, "LineTerminator"):
		add(ir.Part{Kind: ir.NoLineBreakPart})
	case strings.HasPrefix(text, "lookahead"):
		add(r.readLookahead(strings.TrimSpace(text[len("lookahead"):])))
	case conditional:
		n.condition = condition
	default:
		add(ir.Part{Kind: ir.UnreadPart, Text: "[" + text + "]"})
	}
}

func (r *reader) readLookahead(text string) ir.Part {
	for _, operator := range lookaheadOperators {
		rest, ok := strings.CutPrefix(text, operator.text)
		if !ok || strings.Contains(rest, "[lookahead") {
			continue
		}
		s := ir.Part{Kind: ir.LookaheadPart, Negated: operator.negated}
		for _, member := range splitSet(rest) {
			var sequence []ir.Part
			for _, p := range r.readNotation(member).parts {
				sequence = append(sequence, p.Part)
			}
			if sequence != nil {
				s.Sequences = append(s.Sequences, sequence)
			}
		}
		return s
	}
	return ir.Part{Kind: ir.UnreadPart, Text: "[lookahead " + text + "]"}
}

// splitSet splits a text at the commas that are not terminals.
func splitSet(text string) (members []string) {
	start := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '`':
			i += terminalLength(text[i:]) - 1
		case ',':
			members, start = append(members, text[start:i]), i+1
		}
	}
	return append(members, text[start:])
}

// readArguments reads "[+In, ?Yield]".
func readArguments(text string) (args []ir.Argument) {
	for _, word := range words(text) {
		args = append(args, ir.Argument{Sign: word[0], Name: word[1:]})
	}
	return args
}

// words splits a list in brackets.
func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("[], \t", r) })
}
