package interp

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// How much of a value a description shows.
const (
	maxShownText  = 60
	maxShownItems = 6
)

var completionNames = map[CompletionType]string{Normal: "normal", Throw: "throw", Return: "return", Break: "break", Continue: "continue"}

// Describe returns a value in a few of the specification's words.
func (h *Heap) Describe(v Value) string { return h.describe(v, 2) }

func (h *Heap) describe(v Value, depth int) string {
	if t := v.Completion(); t != NoCompletion {
		return "a " + completionNames[t] + " completion containing " + h.describe(v.Unwrap(), depth)
	}
	switch v.tag {
	case KindAbsent:
		return "no value"
	case KindUndefined:
		return "*undefined*"
	case KindNull:
		return "*null*"
	case KindBoolean:
		return "*" + strconv.FormatBool(v == True) + "*"
	case KindString:
		return "*" + strconv.Quote(shortened(v.GoString())) + "*"
	case KindText:
		return "the text " + strconv.Quote(shortened(v.GoString()))
	case KindCodeUnit:
		return fmt.Sprintf("the code unit 0x%04X", v.bits)
	case KindCodePoint:
		return fmt.Sprintf("the code point U+%04X", v.bits)
	case KindNumber, KindBigInt, KindInteger, KindReal, KindRational, KindInfinity:
		return describeNumeric(v)
	case KindEnum:
		return "~" + h.NameOf(v) + "~"
	case KindFieldName:
		return "[[" + h.NameOf(v) + "]]"
	case KindList:
		return h.describeList(v.List().items, depth)
	case KindNode:
		return "the |" + v.ParseNode().Form.Owner.Name + "| " + strconv.Quote(shortened(v.GoString()))
	case KindGrammarSymbol:
		return "the grammar symbol " + v.GrammarSymbol().Name
	default:
		return withArticle(noun(v))
	}
}

func noun(v Value) string {
	switch {
	case withFields>>v.tag&1 != 0 && v.Record().Kind() != "":
		return v.Record().Kind()
	case v.tag == KindBlock && v.Block().Shared:
		return "Shared Data Block"
	}
	return map[Kind]string{
		KindSymbol: "Symbol", KindObject: "Object", KindRecord: "Record", KindClosure: "Abstract Closure", KindBlock: "Data Block",
		KindCharSet: "CharSet", kindInternal: "evaluation state", kindTailCall: "tail call",
	}[v.tag]
}

func withArticle(noun string) string {
	if strings.ContainsAny(noun[:1], "AEIOaeio") {
		return "an " + noun
	}
	return "a " + noun
}

func describeNumeric(v Value) string {
	switch v.tag {
	case KindNumber:
		f := v.float()
		if f != f {
			return "*NaN*"
		}
		text := strings.Replace(strconv.FormatFloat(f, 'g', -1, 64), "Inf", "∞", 1)
		if f == 0 && !math.Signbit(f) {
			text = "+0"
		}
		return "*" + text + "*𝔽"
	case KindBigInt:
		return "*" + shortened(v.Big().String()) + "*ℤ"
	case KindInfinity:
		return map[int]string{1: "+∞", -1: "-∞"}[sign(v)]
	case KindReal:
		return "the mathematical value " + strconv.FormatFloat(v.float(), 'g', -1, 64)
	default:
		return "the mathematical value " + shortened(v.Rat().RatString())
	}
}

func (h *Heap) describeList(items []Value, depth int) string {
	if len(items) == 0 {
		return "« »"
	}
	if depth == 0 {
		return "a List"
	}
	var parts []string
	for _, item := range items[:min(len(items), maxShownItems)] {
		parts = append(parts, h.describe(item, depth-1))
	}
	if len(items) > maxShownItems {
		parts = append(parts, "…")
	}
	return "« " + strings.Join(parts, ", ") + " »"
}

func shortened(text string) string {
	text = strings.Join(strings.Split(text, "\n"), " ")
	if points := []rune(text); len(points) > maxShownText {
		return string(points[:maxShownText]) + "…"
	}
	return text
}
