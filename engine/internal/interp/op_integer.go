package interp

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/ir"
)

var integerOperations = map[ir.Opcode]operation{
	ir.OpBitAnd: bitwise(func(x, y uint64) uint64 { return x & y }, (*big.Int).And),
	ir.OpBitOr:  bitwise(func(x, y uint64) uint64 { return x | y }, (*big.Int).Or),
	ir.OpBitXor: bitwise(func(x, y uint64) uint64 { return x ^ y }, (*big.Int).Xor),
	ir.OpShiftLeft: func(m *Machine, x, by, _ Value) Value {
		if n := count(by); x.tag == KindInteger && magnitude(int64(x.bits))+n < 64 {
			return Integer(int64(x.bits) << n)
		}
		m.chargeForBits(x.Big().BitLen()+count(by), false)
		return BigInteger(new(big.Int).Lsh(x.Big(), uint(count(by))))
	},
	ir.OpShiftRight: func(_ *Machine, x, by, _ Value) Value {
		if x.tag == KindInteger {
			return Integer(int64(x.bits) >> count(by))
		}
		return BigInteger(new(big.Int).Rsh(x.Big(), uint(count(by))))
	},
	ir.OpSigned:    signed,
	ir.OpBitLength: func(_ *Machine, x, _, _ Value) Value { return Integer(int64(x.Big().BitLen())) },
	ir.OpDigits: func(m *Machine, x, base, _ Value) Value {
		if x.tag != KindInteger {
			m.chargeForBits(x.Big().BitLen(), true)
			return String(x.Big().Text(radix(base)))
		}
		var buffer [24]byte
		digits := strconv.AppendInt(buffer[:0], int64(x.bits), radix(base))
		units := m.newUnits(len(digits))
		for _, digit := range digits {
			units = append(units, uint16(digit))
		}
		return StringOf(units)
	},
	ir.OpParseDigits: func(m *Machine, text, base, _ Value) Value {
		digits := text.GoString()
		m.chargeForBits(5*len(digits), true)
		n, ok := new(big.Int).SetString(digits, radix(base))
		if !ok {
			panic(wrongValue{text, "digits"})
		}
		return BigInteger(n)
	},
	ir.OpIndexValue:       func(_ *Machine, x, _, _ Value) Value { return Integer(indexValue(x)) },
	ir.OpIntegerBytes:     integerBytes,
	ir.OpIntegerFromBytes: integerFromBytes,
}

func count(v Value) int {
	if n := bound(v); n >= 0 {
		return int(min(n, 2*maxBits))
	}
	panic(wrongValue{v, "a non-negative integer"})
}

func radix(v Value) int {
	if n := v.Int(); 2 <= n && n <= 36 {
		return n
	}
	panic(wrongValue{v, "a radix"})
}

func bitwise(small func(x, y uint64) uint64, large func(z, x, y *big.Int) *big.Int) operation {
	return func(m *Machine, a, b, _ Value) Value {
		if smallIntegers>>a.tag&(smallIntegers>>b.tag)&1 != 0 {
			return Integer(int64(small(a.bits, b.bits)))
		}
		m.chargeForBits(max(a.Big().BitLen(), b.Big().BitLen()), false)
		return BigInteger(large(new(big.Int), a.Big(), b.Big()))
	}
}

func signed(m *Machine, x, width, _ Value) Value {
	n := count(width)
	if x.tag == KindInteger && 0 < n && n <= 64 {
		return Integer(int64(x.bits) << (64 - n) >> (64 - n))
	}
	m.chargeForBits(n, false)
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(n))
	low := new(big.Int).Mod(x.Big(), modulus)
	if n > 0 && low.Bit(n-1) == 1 {
		low.Sub(low, modulus)
	}
	return BigInteger(low)
}

func indexValue(x Value) int64 {
	if x.tag != KindString || x.bits == 0 || x.bits > 16 {
		return -1
	}
	var n int64
	for i, u := range x.Units() {
		if u-'0' > 9 || i > 0 && n == 0 {
			return -1
		}
		n = 10*n + int64(u-'0')
	}
	if n >= maxSafe {
		return -1
	}
	return n
}

func integerBytes(m *Machine, x, size, _ Value) Value {
	l := m.newList(count(size))
	for i := range l.items {
		if x.tag == KindInteger {
			l.items[i] = Integer(int64(x.bits) >> (8 * i) & 0xFF)
		} else {
			shifted := new(big.Int).Rsh(x.Big(), uint(8*i))
			l.items[i] = BigInteger(shifted.And(shifted, big.NewInt(0xFF)))
		}
	}
	return l.Value()
}

func integerFromBytes(m *Machine, list, _, _ Value) Value {
	items := scanned(m, list)
	if len(items) < 8 {
		var n int64
		for i, item := range items {
			n |= int64(byte(item.Int())) << (8 * i)
		}
		return Integer(n)
	}
	bytes := make([]byte, 0, len(items))
	for _, item := range slices.Backward(items) {
		bytes = append(bytes, byte(item.Int()))
	}
	return BigInteger(new(big.Int).SetBytes(bytes))
}
