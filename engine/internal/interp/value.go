package interp

import (
	"math"
	"math/big"
	"unsafe"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Value is anything that an alias can hold. A Completion Record is its
// [[Value]] with a mark, so that making and unwrapping one costs nothing.
// The zero Value is no value at all: an absent field or argument.
type Value struct {
	ptr  unsafe.Pointer
	bits uint64
	tag  tag
}

// A tag holds a Kind, a completion's type, and the number of its target.
type tag uint32

const (
	kindMask        = 1<<completionShift - 1
	completionShift = 6
	completionMask  = 7 << completionShift
	targetShift     = 9
)

// Kind tells how a Value is held.
type Kind = tag

// The kinds of value. A mathematical value has the first kind that can hold it.
const (
	KindAbsent Kind = iota
	KindUndefined
	KindNull
	KindBoolean
	KindString
	KindNumber
	KindBigInt
	KindSymbol
	KindObject
	KindRecord
	KindInteger  // a mathematical value that fits an int64
	KindReal     // one that a float64 holds exactly
	KindRational // any other
	KindInfinity
	KindCodeUnit
	KindCodePoint
	KindText // a sequence of code points, which may stand for a List of them
	KindEnum
	KindFieldName
	KindList
	KindNode
	KindClosure
	KindBlock
	KindGrammarSymbol
	KindCharSet
	kindInternal // what the interpreter keeps in a hidden field
	kindTailCall
	kindCount
)

// CompletionType is the [[Type]] of a Completion Record.
type CompletionType = tag

// The types of completion. A Value that is no Completion Record has NoCompletion.
const (
	NoCompletion CompletionType = iota << completionShift
	Normal
	Throw
	Return
	Break
	Continue
)

// The values that need no making.
var (
	Undefined = Value{tag: KindUndefined}
	Null      = Value{tag: KindNull}
	True      = Value{tag: KindBoolean, bits: 1}
	False     = Value{tag: KindBoolean}
)

// canonicalNaN makes every *NaN* the same Value.
const canonicalNaN = 0x7FF8000000000000

// Boolean returns *true* or *false*.
func Boolean(b bool) Value {
	var bits uint64
	if b {
		bits = 1
	}
	return Value{tag: KindBoolean, bits: bits}
}

// Number returns a Number.
func Number(f float64) Value {
	if f != f {
		return Value{tag: KindNumber, bits: canonicalNaN}
	}
	return Value{tag: KindNumber, bits: math.Float64bits(f)}
}

// Integer returns a mathematical integer.
func Integer(n int64) Value { return Value{tag: KindInteger, bits: uint64(n)} }

// Infinity returns the extended mathematical value with the sign of an integer.
func Infinity(sign int) Value {
	return Value{tag: KindInfinity, bits: math.Float64bits(math.Inf(sign))}
}

// BigInt returns a BigInt. The caller must not change n afterwards.
func BigInt(n *big.Int) Value {
	if n.IsInt64() {
		return Value{tag: KindBigInt, bits: uint64(n.Int64())}
	}
	return Value{tag: KindBigInt, ptr: unsafe.Pointer(n)}
}

// CodeUnit returns a code unit.
func CodeUnit(u uint16) Value { return Value{tag: KindCodeUnit, bits: uint64(u)} }

// CodePoint returns a code point.
func CodePoint(r rune) Value { return Value{tag: KindCodePoint, bits: uint64(r)} }

// Node returns a Parse Node.
func Node(n *syntax.Node) Value { return Value{tag: KindNode, ptr: unsafe.Pointer(n)} }

// Kind returns the kind of a value, or of the [[Value]] of a Completion Record.
func (v Value) Kind() Kind { return v.tag & kindMask }

// Completion returns the type of a Completion Record.
func (v Value) Completion() CompletionType { return v.tag & completionMask }

// IsAbrupt reports whether v is an abrupt completion.
func (v Value) IsAbrupt() bool { return v.tag >= Throw }

// Unwrap returns the [[Value]] of a Completion Record, and any other value as it is.
func (v Value) Unwrap() Value {
	v.tag &= kindMask
	return v
}

// Complete returns a Completion Record that holds v and has no target.
func (v Value) Complete(t CompletionType) Value {
	v.tag = v.tag&kindMask | t
	return v
}

// asCompletion wraps a value in a normal completion, unless it is a Completion Record already.
func (v Value) asCompletion() Value { return v.wrapped(Normal) }

// Float returns a Number, or the float64 that is nearest to a mathematical value.
func (v Value) Float() float64 {
	switch v.tag {
	case KindNumber, KindReal, KindInfinity:
		return v.float()
	case KindInteger, KindCodeUnit, KindCodePoint:
		return float64(int64(v.bits))
	case KindRational:
		f, _ := v.rational().Float64()
		return f
	}
	panic(wrongValue{v, "a Number or a mathematical value"})
}

// Int returns a mathematical integer that fits an int, or the numeric value of a code unit or code point.
func (v Value) Int() int {
	if smallIntegers>>v.tag&1 == 0 {
		panic(wrongValue{v, "a small integer"})
	}
	return int(v.bits)
}

// ParseNode returns the Parse Node that v is.
func (v Value) ParseNode() *syntax.Node {
	if v.tag != KindNode {
		panic(wrongValue{v, "a Parse Node"})
	}
	return (*syntax.Node)(v.ptr)
}

func (v Value) float() float64     { return math.Float64frombits(v.bits) }
func (v Value) rational() *big.Rat { return (*big.Rat)(v.ptr) }

// Sets of kinds, with a bit for each. No Completion Record is in one.
const (
	smallIntegers  uint64 = 1<<KindInteger | 1<<KindCodeUnit | 1<<KindCodePoint
	characters     uint64 = 1<<KindCodeUnit | 1<<KindCodePoint
	texts                 = characters | 1<<KindString | 1<<KindText | 1<<KindList
	mathValues     uint64 = 1<<KindInteger | 1<<KindReal | 1<<KindRational
	withFields     uint64 = 1<<KindSymbol | 1<<KindObject | 1<<KindRecord
	languageValues uint64 = 1<<KindUndefined | 1<<KindNull | 1<<KindBoolean | 1<<KindString | 1<<KindNumber |
		1<<KindBigInt | 1<<KindSymbol | 1<<KindObject
	// comparedByContent are the kinds of which two different Values may be the same value.
	comparedByContent = smallIntegers | 1<<KindString | 1<<KindBigInt | 1<<KindRational | 1<<KindText |
		1<<KindList | 1<<KindGrammarSymbol
)

// Same reports whether one value "is" another. *NaN* is *NaN*, and *+0* is not *-0*.
func Same(a, b Value) bool {
	return a == b || comparedByContent>>a.tag&1 != 0 && sameContent(a, b)
}

func sameContent(a, b Value) bool {
	if a.tag != b.tag {
		return sameAcrossKinds(a, b)
	}
	switch a.tag {
	case KindString:
		return a.key() == b.key()
	case KindBigInt:
		return a.ptr != nil && b.ptr != nil && (*big.Int)(a.ptr).Cmp((*big.Int)(b.ptr)) == 0
	case KindRational:
		return a.rational().Cmp(b.rational()) == 0
	case KindText:
		return sameText(a, b)
	case KindList:
		return spellsText(a) && spellsText(b) && sameText(a, b)
	case KindGrammarSymbol:
		return a.GrammarSymbol().same(b.GrammarSymbol())
	default:
		return false
	}
}

// sameAcrossKinds lets a character be its numeric value, and a sequence of them be any other with the same elements.
func sameAcrossKinds(a, b Value) bool {
	switch {
	case smallIntegers>>a.tag&(smallIntegers>>b.tag)&1 != 0:
		return a.bits == b.bits
	case texts>>a.tag&(texts>>b.tag)&1 == 0:
		return false
	case a.tag == KindString && a.bits == 1 && characters>>b.tag&1 != 0:
		return uint64(a.Units()[0]) == b.bits
	case b.tag == KindString && characters>>a.tag&1 != 0:
		return sameAcrossKinds(b, a)
	default:
		return spellsText(a) && spellsText(b) && sameText(a, b)
	}
}

// A GrammarSymbol is a nonterminal with the parameters that are set, or a terminal.
type GrammarSymbol struct {
	Name     string
	Terminal bool
	Params   []string
	Forms    []*ir.Form // if set, only these forms of the nonterminal count
}

// Value returns the symbol as a value.
func (s *GrammarSymbol) Value() Value { return Value{tag: KindGrammarSymbol, ptr: unsafe.Pointer(s)} }

func (s *GrammarSymbol) same(other *GrammarSymbol) bool {
	return s.Name == other.Name && s.Terminal == other.Terminal
}

// GrammarSymbol returns the grammar symbol that v is.
func (v Value) GrammarSymbol() *GrammarSymbol {
	if v.tag != KindGrammarSymbol {
		panic(wrongValue{v, "a grammar symbol"})
	}
	return (*GrammarSymbol)(v.ptr)
}
