package debug

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// How much of a value one row shows.
const (
	maxShownText  = 100
	maxInnerText  = 24
	maxShownParts = 5
	maxShownBits  = 1 << 10
)

// A valueKind says how the page sets a value.
type valueKind string

const (
	keywordValue  valueKind = "keyword"
	stringValue   valueKind = "string"
	numberValue   valueKind = "number"
	bigIntValue   valueKind = "bigint"
	mathValue     valueKind = "math"
	enumValue     valueKind = "enum"
	objectValue   valueKind = "object"
	nodeValue     valueKind = "node"
	recordValue   valueKind = "record" // and the other specification types
	internalValue valueKind = "internal"
)

func kindOf(v interp.Value) valueKind {
	switch v.Kind() {
	case interp.KindUndefined, interp.KindNull, interp.KindBoolean:
		return keywordValue
	case interp.KindString, interp.KindText, interp.KindCodeUnit, interp.KindCodePoint:
		return stringValue
	case interp.KindNumber:
		return numberValue
	case interp.KindBigInt:
		return bigIntValue
	case interp.KindInteger, interp.KindReal, interp.KindRational, interp.KindInfinity:
		return mathValue
	case interp.KindEnum:
		return enumValue
	case interp.KindObject, interp.KindSymbol:
		return objectValue
	case interp.KindNode, interp.KindGrammarSymbol:
		return nodeValue
	case interp.KindRecord, interp.KindList, interp.KindFieldName, interp.KindClosure, interp.KindBlock, interp.KindCharSet:
		return recordValue
	default:
		return internalValue
	}
}

// preview returns a value in one line: with some of its parts if it is outermost, and else in a word or two.
func (in inspector) preview(v interp.Value, outermost bool) string {
	if name := completionName(v); name != "" {
		return name + " completion"
	}
	room := maxInnerText
	if outermost {
		room = maxShownText
	}
	switch v = v.Unwrap(); v.Kind() {
	case interp.KindUndefined, interp.KindNull, interp.KindBoolean:
		return strings.Trim(in.m.Describe(v), "*")
	case interp.KindString:
		return quoted(v.Units(), room)
	case interp.KindText:
		return "text " + quoted(v.CodePoints(), room)
	case interp.KindCodeUnit:
		return fmt.Sprintf("code unit 0x%04X %s", v.Int(), quoted(v.CodePoints(), room))
	case interp.KindCodePoint:
		return fmt.Sprintf("U+%04X %s", v.Int(), quoted(v.CodePoints(), room))
	case interp.KindNumber, interp.KindBigInt, interp.KindInteger, interp.KindReal, interp.KindRational, interp.KindInfinity:
		return numeral(v, room)
	case interp.KindEnum:
		return in.m.NameOf(v)
	case interp.KindSymbol:
		return in.symbol(v)
	case interp.KindNode:
		return excerpt(v.ParseNode().Text(), room/2)
	case interp.KindGrammarSymbol:
		return v.GrammarSymbol().Name
	case interp.KindObject:
		return in.object(v, outermost)
	case interp.KindRecord:
		if f := in.get(v, "Function"); isContext(v) && f.Kind() == interp.KindObject {
			return "context of " + in.object(f, false)
		}
		return cmp.Or(v.Record().Kind(), "Record") + in.inner(" { %s }", v, outermost)
	case interp.KindList:
		if len(v.List().Items()) == 0 {
			return "« »"
		}
		return cmp.Or(in.inner("« %s »", v, outermost), "« … »")
	case interp.KindClosure:
		return closure(v)
	case interp.KindBlock:
		return fmt.Sprintf("%s of %d bytes", strings.TrimPrefix(in.m.Describe(v), "a "), len(v.Block().Bytes))
	case interp.KindCharSet:
		return charSet(v.CharSet())
	default:
		return in.m.Describe(v)
	}
}

// inner returns the first parts of a value that is outermost, in some brackets.
// In square ones or a List's, an element that stands at its index goes without it.
func (in inspector) inner(brackets string, v interp.Value, outermost bool) string {
	if !outermost {
		return ""
	}
	all := in.telling(v)
	var shown []string
	for i := range min(all.count, maxShownParts) {
		p := all.at(i)
		text := p.remark
		if p.value.Kind() != interp.KindAbsent {
			text = in.preview(p.value, false)
		}
		if p.name != strconv.Itoa(i) || strings.Contains(brackets, "{") {
			text = p.name + ": " + text
		}
		shown = append(shown, text)
	}
	if all.count > maxShownParts {
		shown = append(shown, "…")
	} else if all.count == 0 {
		return ""
	}
	return fmt.Sprintf(brackets, strings.Join(shown, ", "))
}

// telling returns the parts that say most about a value. Those of an object are its
// enumerable properties or, if it has none, the slots that not all objects have.
func (in inspector) telling(v interp.Value) parts {
	if v.Kind() != interp.KindObject {
		return in.partsOf(v)
	}
	if properties := in.enumerable(v); properties.count > 0 {
		return properties
	}
	var slots []part
	for _, name := range in.m.Fields(v.Record()) {
		if !slices.Contains([]string{"Prototype", "Extensible", "PrivateElements"}, name) {
			slots = append(slots, field(name, in.m.Get(v, name)))
		}
	}
	return listed(slots)
}

// object names an object as a console would: a function by its name, and any other by its constructor's.
func (in inspector) object(v interp.Value, outermost bool) string {
	nameOf := func(f interp.Value) string {
		if name := in.own(f, "name"); name.Kind() == interp.KindString {
			return escaped(name.Units(), maxShownText)
		}
		return ""
	}
	switch {
	case in.m.Has(v, "ProxyTarget"):
		return "Proxy"
	case in.m.Has(v, "Call") || in.m.Has(v, "InitialName"):
		return "function " + cmp.Or(nameOf(v), "(anonymous)")
	case nameOf(in.own(v, "constructor")) != "" && in.own(in.own(v, "constructor"), "prototype") == v:
		return nameOf(in.own(v, "constructor")) + ".prototype"
	}
	name := cmp.Or(nameOf(in.own(in.get(v, "Prototype"), "constructor")), "Object")
	if length := in.own(v, "length"); strings.HasPrefix(v.Record().Kind(), "Array ") && length.Kind() == interp.KindNumber {
		return name + "(" + decimal(length.Float()) + ")" + in.inner(" [%s]", v, outermost)
	}
	return name + in.inner(" { %s }", v, outermost)
}

func (in inspector) symbol(v interp.Value) string {
	if description := in.get(v, "Description"); description.Kind() == interp.KindString {
		return "Symbol(" + escaped(description.Units(), maxShownText) + ")"
	}
	return "Symbol()"
}

// key returns the key of a property or a binding, in quotes unless it is one word.
func (in inspector) key(key interp.Value) string {
	if key.Kind() != interp.KindString {
		return in.symbol(key)
	}
	text := escaped(key.Units(), maxShownText)
	if text == "" || strings.ContainsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N) && r != '_' && r != '$' }) {
		return `"` + text + `"`
	}
	return text
}

func closure(v interp.Value) string {
	if fn, _ := v.Steps(); fn != nil {
		return "Abstract Closure of " + fn.Name
	}
	return "Abstract Closure of the host"
}

func charSet(set *interp.CharSet) string {
	var shown []string
	for _, r := range set.Ranges()[:min(len(set.Ranges()), maxShownParts)] {
		text := escaped([]rune{r.Low}, 1)
		if r.High > r.Low {
			text += "-" + escaped([]rune{r.High}, 1)
		}
		shown = append(shown, text)
	}
	if len(set.Ranges()) > maxShownParts {
		shown = append(shown, "…")
	}
	return "CharSet { " + strings.Join(shown, ", ") + " }"
}

func numeral(v interp.Value, room int) string {
	switch v.Kind() {
	case interp.KindInteger:
		return strconv.Itoa(v.Int())
	case interp.KindBigInt:
		if bits := v.Big().BitLen(); bits > maxShownBits {
			return fmt.Sprintf("a number of %d bits", bits)
		}
		return shortened(v.Big().String(), room)
	case interp.KindRational:
		if r := v.Rat(); r.Num().BitLen()+r.Denom().BitLen() <= room*3 {
			return r.RatString()
		}
		return "about " + decimal(v.Float())
	default:
		if v == interp.Number(0) {
			return "+0"
		}
		return decimal(v.Float())
	}
}

func decimal(f float64) string {
	if size := math.Abs(f); 1e-6 <= size && size < 1e21 {
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(f, 'g', -1, 64), "Inf", "∞", 1)
}

// excerpt returns the start of some source text, in one line.
func excerpt(text []rune, room int) string {
	words := strings.Fields(string(text[:min(len(text), 8*room)]))
	return "‹" + shortened(strings.Join(words, " "), room) + "›"
}

func quoted[T uint16 | rune](text []T, room int) string { return `"` + escaped(text, room) + `"` }

// escaped returns the start of a text, with an escape for whatever cannot be seen or would turn the line around.
func escaped[T uint16 | rune](text []T, room int) string {
	var b strings.Builder
	for i := 0; i < len(text); i++ {
		if i >= room {
			return b.String() + "…"
		}
		r := rune(text[i])
		if i+1 < len(text) {
			if pair := utf16.DecodeRune(r, rune(text[i+1])); pair != unicode.ReplacementChar {
				r = pair
				i++
			}
		}
		if utf16.IsSurrogate(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			literal := strconv.Quote(string(r))
			b.WriteString(literal[1 : len(literal)-1])
		}
	}
	return b.String()
}
