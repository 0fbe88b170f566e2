package compile

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The words of formulas, other than labels and opcodes.
var (
	// pronouns stand for a value that the phrase does not name.
	pronouns map[string]func(*scope) ir.Expr
	// functions make core IR of their operands.
	functions map[string]func(*scope, []ir.Expr) ir.Expr
	// aspects take a part, and perhaps further operands.
	aspects map[string]func(*scope, *node, []ir.Expr) []ir.Expr
)

func init() { // they refer to the compiler, which refers to the formulas
	pronouns, functions, aspects = formulaPronouns(), formulaFunctions(), formulaAspects()
}

// loops take a collection, and then formulas about "it".
var loops = map[string]func(ir.Src, ir.Range, []ir.Expr) ir.Expr{
	"some": func(src ir.Src, r ir.Range, body []ir.Expr) ir.Expr {
		r.Such = body[0]
		return &ir.Exists{Src: src, Range: r}
	},
	"first": func(src ir.Src, r ir.Range, body []ir.Expr) ir.Expr {
		r.Such = body[0]
		return &ir.Select{Src: src, Range: r}
	},
	// each(list, x, condition?) makes a List.
	"each": func(src ir.Src, r ir.Range, body []ir.Expr) ir.Expr {
		if len(body) > 1 {
			r.Such = body[1]
		}
		return &ir.Each{Src: src, Range: r, X: body[0]}
	},
}

func formulaPronouns() map[string]func(*scope) ir.Expr {
	literal := func(kind ir.TypeKind) func(*scope) ir.Expr {
		t := &ir.Type{Kind: kind}
		return func(s *scope) ir.Expr { return &ir.Value{Src: s.src(s.n), Type: t} }
	}
	return map[string]func(*scope) ir.Expr{
		"true": literal(ir.True), "false": literal(ir.False), "undefined": literal(ir.Undefined), "null": literal(ir.Null),
		"subject": func(s *scope) ir.Expr { return s.subject },
		"it":      func(s *scope) ir.Expr { return new(*s.it) },
		"this":    func(s *scope) ir.Expr { return s.thisNode(s.n) },
		// temp holds a value within one phrase.
		"temp": func(s *scope) ir.Expr {
			if s.temp == nil {
				s.temp = s.hidden(s.n, "value")
			}
			return new(*s.temp)
		},
		// latest is the alias that was last declared: what "such" or "the bytes" refers to.
		"latest": func(s *scope) ir.Expr {
			if s.latest == nil {
				return s.unrunnable(s.n, noAntecedent)
			}
			return new(*s.latest)
		},
		// found is the element that a range with no alias last matched.
		"found": func(s *scope) ir.Expr { return s.anonymous(s.n) },
		// theEntry is the binding or property that was last spoken of.
		"theEntry": func(s *scope) ir.Expr {
			if s.entry == nil {
				return s.unrunnable(s.n, noAntecedent)
			}
			return s.op(s.n, ir.OpEntry, s.entry...)
		},
		// blockSize is that of the Data Block which this step has tried to make.
		"blockSize": func(s *scope) ir.Expr {
			if block := s.earlier(ir.OpNewBlock); block != nil {
				return block.Args[0]
			}
			return s.unrunnable(s.n, noAntecedent)
		},
		// eventBlock and eventIndex say which shared memory the steps are about to read.
		"eventBlock":     func(s *scope) ir.Expr { return s.partOfNextEvent(s.n, 1) },
		"eventIndex":     func(s *scope) ir.Expr { return s.partOfNextEvent(s.n, 2) },
		"receiver":       func(s *scope) ir.Expr { return s.receiver(s.n) },
		"firstParameter": func(s *scope) ir.Expr { return s.firstParameter(s.n) },
	}
}

const noAntecedent = "it refers to something that no earlier step names"

// nameIn returns the text of a String in a formula.
func nameIn(e ir.Expr) string {
	if v, ok := e.(*ir.Value); ok {
		return v.Type.Name
	}
	return ""
}

func formulaFunctions() map[string]func(*scope, []ir.Expr) ir.Expr {
	convert := func(to ir.Conversion) func(*scope, []ir.Expr) ir.Expr {
		return func(s *scope, x []ir.Expr) ir.Expr { return &ir.Convert{Src: s.src(s.n), To: to, X: x[0]} }
	}
	return map[string]func(*scope, []ir.Expr) ir.Expr{
		"F": convert(ir.ToNumber), "Z": convert(ir.ToBigInt), "R": convert(ir.ToMath),
		"pow": func(s *scope, x []ir.Expr) ir.Expr {
			return &ir.Arithmetic{Src: s.src(s.n), Op: ir.Power, X: x[0], Y: x[1]}
		},
		"is":     func(s *scope, x []ir.Expr) ir.Expr { return &ir.Is{Src: s.src(s.n), X: x[0], Values: x[1:]} },
		"listOf": func(s *scope, x []ir.Expr) ir.Expr { return &ir.List{Src: s.src(s.n), Elements: x} },
		"isList": func(s *scope, x []ir.Expr) ir.Expr { return &ir.Is{Src: s.src(s.n), X: x[0], Types: []*ir.Type{list}} },
		"joined": func(s *scope, x []ir.Expr) ir.Expr { return &ir.Concat{Src: s.src(s.n), Lists: x} },
		"unwrap": func(s *scope, x []ir.Expr) ir.Expr { return &ir.Unwrap{Src: s.src(s.n), X: x[0]} },
		"field":  func(s *scope, x []ir.Expr) ir.Expr { return s.fieldOf(s.n, x[0], x[1]) },
		"choice": func(s *scope, x []ir.Expr) ir.Expr {
			return &ir.Conditional{Src: s.src(s.n), Cond: x[0], Then: x[1], Else: x[2]}
		},
		"same": func(s *scope, x []ir.Expr) (all ir.Expr) {
			for i := range x[1:] {
				all = and(all, &ir.Is{Src: s.src(s.n), X: x[0], Values: x[i+1 : i+2]})
			}
			return all
		},
		"has": func(s *scope, x []ir.Expr) ir.Expr {
			return &ir.Has{Src: s.src(s.n), X: x[0], Name: s.fieldName(s.n, nameIn(x[1]))}
		},
		"call": func(s *scope, x []ir.Expr) ir.Expr { return &ir.Call{Src: s.src(s.n), Name: nameIn(x[0]), Args: x[1:]} },
		// newRecord(kind, name, value, ...)
		"newRecord": func(s *scope, x []ir.Expr) ir.Expr {
			e := &ir.Record{Src: s.src(s.n), Kind: nameIn(x[0]), Partial: true}
			for i := 1; i+1 < len(x); i += 2 {
				e.Fields = append(e.Fields, ir.FieldInit{Name: nameIn(x[i]), Span: e.Span, Value: x[i+1]})
			}
			return e
		},
		// indexedIn and indexIn take _block_[_i_] apart.
		"indexedIn":        ofIndex(func(e *ir.Index) ir.Expr { return e.X }),
		"indexIn":          ofIndex(func(e *ir.Index) ir.Expr { return e.At }),
		"nonterminalNamed": func(s *scope, x []ir.Expr) ir.Expr { return &ir.GrammarSymbol{Src: s.src(s.n), Name: nameIn(x[0])} },
		"capturingGroups":  func(s *scope, x []ir.Expr) ir.Expr { return s.capturingGroups(s.n, x[0]) },
		"unrunnable":       func(s *scope, x []ir.Expr) ir.Expr { return s.unrunnable(s.n, nameIn(x[0])) },
	}
}

func ofIndex(part func(*ir.Index) ir.Expr) func(*scope, []ir.Expr) ir.Expr {
	return func(s *scope, x []ir.Expr) ir.Expr {
		if e, ok := x[0].(*ir.Index); ok && e.At != nil {
			return part(e)
		}
		return s.unrunnable(s.n, "it names no index")
	}
}

func formulaAspects() map[string]func(*scope, *node, []ir.Expr) []ir.Expr {
	return map[string]func(*scope, *node, []ir.Expr) []ir.Expr{
		// word gives the text of a part, without delimiters: a name, the id of a reference.
		"word": func(s *scope, n *node, _ []ir.Expr) []ir.Expr {
			return []ir.Expr{s.text(n, strings.Trim(phrase.Words(n.Tokens), "[]"))}
		},
		// numberIn gives the digits within a word: "binary32".
		"numberIn": func(s *scope, n *node, _ []ir.Expr) []ir.Expr {
			value, err := strconv.Atoi(strings.TrimFunc(n.Token().Text, unicode.IsLetter))
			if err != nil {
				return []ir.Expr{s.unrunnable(n, "“"+n.Token().Text+"” names no size")}
			}
			return []ir.Expr{s.integer(n, value)}
		},
		// grammar gives the grammar symbols or productions that a part names.
		"grammar": func(s *scope, n *node, _ []ir.Expr) (symbols []ir.Expr) {
			for i := range n.Tokens {
				switch t := &n.Tokens[i]; t.Kind {
				case markup.Nonterminal, markup.Code:
					symbols = append(symbols, s.grammarSymbol(n, t))
				case markup.Production:
					symbols = append(symbols, s.productions(n, s.forms(t))...)
				}
			}
			return symbols
		},
		// countIn(noun, x) gives the number of elements or nodes within x that the noun describes.
		"countIn": func(s *scope, n *node, x []ir.Expr) []ir.Expr { return []ir.Expr{s.countIn(n, x[0])} },
	}
}
