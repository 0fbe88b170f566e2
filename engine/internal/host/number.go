package host

import (
	"encoding/binary"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var numberOperations = map[ir.Opcode]operation{
	ir.OpRoundToFloat: func(_ *Host, args []value) value {
		return interp.Number(floatFromBytes(floatBytes(args[0].Float(), args[1].Int())))
	},
	ir.OpFloatBytes:     func(h *Host, args []value) value { return h.byteList(floatBytes(args[0].Float(), args[1].Int())) },
	ir.OpFloatFromBytes: func(h *Host, args []value) value { return interp.Number(floatFromBytes(h.bytesOf(args[0]))) },
	ir.OpShortestDigits: func(h *Host, args []value) value {
		x, radix := args[0].Float(), args[1].Int()
		if !(x > 0) || math.IsInf(x, 0) || radix < 2 {
			h.m.Fail("no digits in the radix " + strconv.Itoa(radix) + " stand for " + h.m.Describe(args[0]))
		}
		digits, exponent := shortestDigits(x, radix)
		return h.m.NewList(interp.BigInteger(digits), interp.Integer(int64(exponent)))
	},
	ir.OpDecimalExponent: func(h *Host, args []value) value {
		x := args[0].Rat()
		if x.Sign() <= 0 {
			h.m.Fail("no power of ten is as small as " + h.m.Describe(args[0]))
		}
		return interp.Integer(int64(exponentOf(x, 10)))
	},
}

// floatBytes returns the little-endian IEEE 754 encoding of the nearest value that 16, 32 or 64 bits hold.
func floatBytes(x float64, bits int) []byte {
	switch bits {
	case 16:
		return binary.LittleEndian.AppendUint16(nil, halfBits(x))
	case 32:
		return binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(x)))
	default:
		return binary.LittleEndian.AppendUint64(nil, math.Float64bits(x))
	}
}

func floatFromBytes(bytes []byte) float64 {
	switch len(bytes) {
	case 2:
		return halfValue(binary.LittleEndian.Uint16(bytes))
	case 4:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(bytes)))
	default:
		return math.Float64frombits(binary.LittleEndian.Uint64(bytes))
	}
}

// The binary16 format. Libraries convert to it from binary32, which would round twice.
const (
	halfSign        = 0x8000
	halfInfinity    = 0x7C00
	halfNaN         = 0x7E00
	halfFraction    = 10  // bits
	halfMinExponent = -14 // of a normal value
)

func halfBits(x float64) uint16 {
	if math.IsNaN(x) {
		return halfNaN
	}
	var sign uint16
	if math.Signbit(x) {
		sign = halfSign
	}
	x = min(math.Abs(x), 1<<16)
	exponent := max(math.Ilogb(x), halfMinExponent)
	// The leading bit of the significand, and any carry out of it, add to the exponent.
	significand := int(math.RoundToEven(math.Ldexp(x, halfFraction-exponent)))
	return sign | uint16(min((exponent-halfMinExponent)<<halfFraction+significand, halfInfinity))
}

func halfValue(bits uint16) float64 {
	magnitude := int(bits &^ halfSign)
	var x float64
	switch {
	case magnitude > halfInfinity:
		return math.NaN()
	case magnitude == halfInfinity:
		x = math.Inf(1)
	default:
		scale := max(magnitude>>halfFraction-1, 0)
		x = math.Ldexp(float64(magnitude-scale<<halfFraction), scale+halfMinExponent-halfFraction)
	}
	if bits&halfSign != 0 {
		return -x
	}
	return x
}

// shortestDigits returns the integer with the fewest digits, and then the closest,
// which times a power of the radix rounds to a positive x.
func shortestDigits(x float64, radix int) (digits *big.Int, exponent int) {
	if radix == 10 {
		mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
		mantissa = strings.Replace(mantissa, ".", "", 1)
		s, _ := strconv.ParseInt(mantissa, 10, 64) // it has at most 17 digits
		exponent, _ = strconv.Atoi(power)
		return big.NewInt(s), exponent - len(mantissa) + 1
	}
	exact := new(big.Rat).SetFloat64(x)
	for exponent = exponentOf(exact, radix) + 1; ; exponent-- {
		unit := power(radix, exponent)
		scaled := new(big.Rat).Quo(exact, unit)
		below, rest := new(big.Int).QuoRem(scaled.Num(), scaled.Denom(), new(big.Int))
		candidates := []*big.Int{below, new(big.Int).Add(below, big.NewInt(1))}
		if side := rest.Lsh(rest, 1).Cmp(scaled.Denom()); side > 0 || side == 0 && below.Bit(0) == 1 {
			candidates[0], candidates[1] = candidates[1], candidates[0]
		}
		for _, s := range candidates {
			if back, _ := scaled.SetInt(s).Mul(scaled, unit).Float64(); back == x {
				return s, exponent
			}
		}
	}
}

// exponentOf returns the e for which radixᵉ ≤ x < radixᵉ⁺¹.
func exponentOf(x *big.Rat, radix int) int {
	e := int(float64(x.Num().BitLen()-x.Denom().BitLen()-1)/math.Log2(float64(radix))) - 1
	for power(radix, e+1).Cmp(x) <= 0 {
		e++
	}
	return e
}

func power(radix, exponent int) *big.Rat {
	n := new(big.Int).Exp(big.NewInt(int64(radix)), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return new(big.Rat).SetFrac(big.NewInt(1), n)
	}
	return new(big.Rat).SetInt(n)
}
