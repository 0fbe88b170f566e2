package interp

import (
	"slices"
	"unicode/utf16"
	"unsafe"
)

// String returns the String with the code points of a Go string.
func String(s string) Value { return StringOf(encode(make([]uint16, 0, len(s)), []rune(s))) }

// StringOf returns the String of some code units. The caller must not change them afterwards.
func StringOf(units []uint16) Value {
	if len(units) == 0 {
		return Value{tag: KindString}
	}
	return Value{tag: KindString, ptr: unsafe.Pointer(&units[0]), bits: uint64(len(units))}
}

// Text returns a sequence of code points. The caller must not change them afterwards.
func Text(points []rune) Value {
	if len(points) == 0 {
		return Value{tag: KindText}
	}
	return Value{tag: KindText, ptr: unsafe.Pointer(&points[0]), bits: uint64(len(points))}
}

// Units returns the code units of a String, or the UTF-16 encoding of one or more
// characters. The caller must not change them.
func (v Value) Units() []uint16 {
	if v.tag == KindString {
		return unsafe.Slice((*uint16)(v.ptr), v.bits)
	}
	return v.encoded()
}

func (v Value) encoded() []uint16 { return encode(nil, v.CodePoints()) }

// CodePoints returns the code points of a String, a text, a character or a List
// of characters, or those that a Parse Node matches. The caller must not change them.
func (v Value) CodePoints() []rune {
	switch v.tag {
	case KindText:
		return unsafe.Slice((*rune)(v.ptr), v.bits)
	case KindString:
		return decode(v.Units())
	case KindCodeUnit, KindCodePoint, KindInteger:
		return []rune{rune(v.bits)}
	case KindNode:
		return v.ParseNode().Text()
	case KindList:
		items := v.List().items
		points := make([]rune, 0, len(items))
		for _, item := range items {
			switch {
			case smallIntegers>>item.tag&1 != 0:
				points = append(points, rune(item.bits))
			case item.tag == KindList: // it might hold itself
				panic(wrongValue{item, "a code point"})
			default:
				points = append(points, item.CodePoints()...)
			}
		}
		return points
	}
	panic(wrongValue{v, "a String"})
}

// GoString returns a String or a text in UTF-8. A lone surrogate becomes U+FFFD.
func (v Value) GoString() string { return string(v.CodePoints()) }

// key returns the bytes of a String, for comparing and hashing.
func (v Value) key() string { return unsafe.String((*byte)(v.ptr), 2*v.bits) }

// sameUnits compares two Strings of one length, which is not 0.
func sameUnits(a, b Value) bool { return *(*uint16)(a.ptr) == *(*uint16)(b.ptr) && a.key() == b.key() }

// spellsText reports whether a value is a String, a character, or a sequence of characters.
func spellsText(v Value) bool {
	if v.tag == KindList {
		return !slices.ContainsFunc(v.List().items, func(item Value) bool { return characters>>item.tag&1 == 0 })
	}
	return texts>>v.tag&1 != 0
}

func sameText(a, b Value) bool {
	if a.tag == KindText && b.tag == KindText {
		return slices.Equal(a.CodePoints(), b.CodePoints())
	}
	return slices.Equal(a.Units(), b.Units())
}

// encode appends code points in UTF-16, and keeps lone surrogates.
func encode(units []uint16, points []rune) []uint16 {
	for _, r := range points {
		if r <= 0xFFFF {
			units = append(units, uint16(r))
		} else {
			units = utf16.AppendRune(units, r)
		}
	}
	return units
}

// decode is the inverse of encode.
func decode(units []uint16) []rune {
	points := make([]rune, 0, len(units))
	for i := 0; i < len(units); i++ {
		r := rune(units[i])
		if utf16.IsSurrogate(r) && i+1 < len(units) {
			if pair := utf16.DecodeRune(r, rune(units[i+1])); pair > 0xFFFF {
				r = pair
				i++
			}
		}
		points = append(points, r)
	}
	return points
}

// stringOfKey is the inverse of key.
func stringOfKey(key string) Value {
	return Value{tag: KindString, ptr: unsafe.Pointer(unsafe.StringData(key)), bits: uint64(len(key) / 2)}
}
