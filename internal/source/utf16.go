package source

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// DecodeUTF16 returns the text up to the first fault, and its offset or -1.
func DecodeUTF16(data []byte, order binary.ByteOrder) (text string, bad int) {
	var b strings.Builder
	b.Grow(len(data) / 2)
	for len(data) >= 2 {
		r, n := rune(order.Uint16(data)), 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r, n = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))), 4; r == utf8.RuneError {
				break
			}
		}
		b.WriteRune(r)
		data = data[n:]
	}
	if len(data) > 0 {
		return b.String(), b.Len()
	}
	return b.String(), -1
}

// UTF16Order tells UTF-16 by its byte-order mark or, since markup starts with
// ASCII, by its zero bytes. It returns nil for anything else.
func UTF16Order(data string) binary.ByteOrder {
	switch {
	case strings.HasPrefix(data, "\xff\xfe"):
		return binary.LittleEndian
	case strings.HasPrefix(data, "\xfe\xff"):
		return binary.BigEndian
	case len(data) < 4:
		return nil
	case data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return binary.LittleEndian
	case data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return binary.BigEndian
	}
	return nil
}
