package state

import (
	"crypto/sha256"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

type value = interp.Value

// maxLiteral is the length of the longest literal that is worth reading.
const maxLiteral = 400

// literal returns the expression for a primitive value other than a Symbol, or "".
func literal(v value) string {
	switch v.Kind() {
	case interp.KindUndefined:
		return "undefined"
	case interp.KindNull:
		return "null"
	case interp.KindBoolean:
		return strconv.FormatBool(v == interp.True)
	case interp.KindNumber:
		return numberLiteral(v.Float())
	case interp.KindBigInt:
		return v.Big().String() + "n"
	case interp.KindString:
		return stringLiteral(v.Units())
	default:
		return ""
	}
}

func numberLiteral(x float64) string {
	switch size := math.Abs(x); {
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	case size >= 1e21 || size != 0 && size < 1e-6:
		return strconv.FormatFloat(x, 'e', -1, 64)
	default:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
}

var escapes = map[uint16]string{'"': `\"`, '\\': `\\`, '\n': `\n`, '\r': `\r`, '\t': `\t`}

// stringLiteral writes code units in ASCII, so that lone surrogates survive.
func stringLiteral(units []uint16) string {
	text := []byte{'"'}
	for _, u := range units {
		if escape, ok := escapes[u]; ok {
			text = append(text, escape...)
		} else if u < ' ' || u > '~' {
			text = fmt.Appendf(text, `\u%04X`, u)
		} else {
			text = append(text, byte(u))
		}
	}
	return string(append(text, '"'))
}

// abridged returns the start of a long literal, with a digest of it all.
func abridged(text string) string {
	return fmt.Sprintf("%.40s… (%d characters, digest %.4x)", text, len(text), sha256.Sum256([]byte(text)))
}

var (
	identifier = regexp.MustCompile(`^[A-Za-z_$][\w$]*$`)
	smallIndex = regexp.MustCompile(`^(0|[1-9]\d{0,9})$`)
)

// member returns the expression for a property, given that for its key.
func member(object, key string) string {
	name, isString := strings.CutPrefix(strings.TrimSuffix(key, `"`), `"`)
	switch {
	case isString && identifier.MatchString(name):
		return operand(object) + "." + name
	case isString && smallIndex.MatchString(name):
		return operand(object) + "[" + name + "]"
	default:
		return operand(object) + "[" + key + "]"
	}
}

// operand returns an expression in a form that a dot may follow.
func operand(expression string) string {
	if strings.HasPrefix(expression, "await ") {
		return "(" + expression + ")"
	}
	return expression
}

func prototypeOf(object string) string { return "Object.getPrototypeOf(" + object + ")" }

func descriptorOf(object, key string) string {
	return "Object.getOwnPropertyDescriptor(" + object + ", " + key + ")"
}

// Quote returns the string literal for a text.
func Quote(text string) string { return literal(interp.String(text)) }
