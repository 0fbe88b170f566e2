package ir

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

var typeNames = [...]string{
	Unknown: "unknown", Anything: "any", LanguageValue: "Value", Undefined: "undefined", Null: "null", Boolean: "Boolean",
	True: "true", False: "false", String: "String", Symbol: "Symbol", BigInt: "BigInt", Number: "Number",
	FiniteNumber: "FiniteNumber", IntegralNumber: "IntegralNumber", NegativeZero: "-0𝔽", NaN: "NaN", NumberInfinity: "+∞𝔽",
	NumberNegativeInfinity: "-∞𝔽", Math: "Math", Integer: "Integer", Infinity: "+∞", NegativeInfinity: "-∞",
	CodeUnit: "CodeUnit", CodePoint: "CodePoint", CodePoints: "CodePoints", FieldName: "FieldName", ObjectType: "Object",
	RecordType: "Record", ListType: "List", ParseNode: "ParseNode", ClosureType: "Closure", NormalCompletion: "Normal",
	ThrowCompletion: "Throw", ReturnCompletion: "Return", BreakCompletion: "Break", ContinueCompletion: "Continue",
}

func (t *Type) isNumericLiteral() bool { return t.Bounded && t.Min == t.Max && t.Kind != ClosureType }

// IsLiteral reports whether a type has just one value, which it tells.
func (t *Type) IsLiteral() bool {
	if t == nil {
		return false
	}
	switch t.Kind {
	case Undefined, Null, True, False, StringLiteral, Enum, NegativeZero, NaN, NumberInfinity, NumberNegativeInfinity,
		Infinity, NegativeInfinity:
		return true
	default:
		return t.isNumericLiteral() || t.Kind == FieldName && t.Name != ""
	}
}

// String gives a type in the notation of IR_ES. Messages use the specification's words instead.
func (t *Type) String() string {
	if t == nil {
		return typeNames[Unknown]
	}
	args := make([]string, len(t.Args))
	for i, arg := range t.Args {
		args[i] = arg.String()
	}
	switch {
	case t.Kind == Union:
		return strings.Join(args, " | ")
	case t.Kind == Except:
		return "(" + strings.Join(args, `) \ (`) + ")"
	case t.Kind == StringLiteral:
		return strconv.Quote(t.Name)
	case t.Kind == Enum:
		return "~" + t.Name + "~"
	case t.Kind == FieldName && t.Name != "":
		return "[[" + t.Name + "]]"
	case t.Kind == ParseNode && t.Name != "":
		return "|" + t.Name + "|"
	case t.isNumericLiteral():
		suffix := map[TypeKind]string{BigInt: "ℤ", Number: "𝔽", FiniteNumber: "𝔽", IntegralNumber: "𝔽"}[t.Kind]
		return strconv.FormatFloat(t.Min, 'f', -1, 64) + suffix
	}
	s := cmp.Or(t.Name, typeNames[t.Kind])
	if t.Bounded && t.Kind == ClosureType {
		s += fmt.Sprintf("/%v", t.Min)
	} else if t.Bounded {
		s += fmt.Sprintf("[%v, %v]", t.Min, t.Max)
	}
	if len(args) > 0 {
		s += "<" + strings.Join(args, ", ") + ">"
	}
	if len(t.Fields) > 0 {
		fields := make([]string, len(t.Fields))
		for i, f := range t.Fields {
			fields[i] = f.Name + ": " + f.Type.String()
		}
		s += "{" + strings.Join(fields, ", ") + "}"
	}
	return s
}
