package host

import (
	"math"
	"math/big"
	"testing"
)

func TestEveryHalfRoundsToItself(t *testing.T) {
	for bits := range uint16(halfInfinity) {
		x, next := halfValue(bits), halfValue(bits+1)
		if bits+1 == halfInfinity {
			next = 1 << 16
		}
		middle := (x + next) / 2
		for from, want := range map[float64]uint16{
			x: bits, math.Nextafter(middle, 0): bits, middle: bits + bits&1, math.Nextafter(middle, next): bits + 1,
		} {
			if got := halfBits(from); got != want {
				t.Fatalf("%g is encoded as %#x, want %#x", from, got, want)
			}
		}
	}
	if halfValue(0x3C00) != 1 || halfValue(0xFBFF) != -65504 || halfValue(1) != 0x1p-24 || !math.IsNaN(halfValue(halfBits(math.NaN()))) {
		t.Error("a known encoding has another value")
	}
}

func TestShortestDigits(t *testing.T) {
	for _, c := range []struct {
		x        float64
		radix    int
		digits   string
		exponent int
	}{
		{0.1, 10, "1", -1}, {1200, 10, "12", 2}, {5e-324, 10, "5", -324},
		{255, 16, "ff", 0}, {0.75, 2, "11", -2}, {1.0 / 3, 3, "1", -1}, {36 * 36, 36, "1", 2},
	} {
		if digits, exponent := shortestDigits(c.x, c.radix); digits.Text(c.radix) != c.digits || exponent != c.exponent {
			t.Errorf("%g in radix %d is %s, %d", c.x, c.radix, digits.Text(c.radix), exponent)
		}
	}
	for text, want := range map[string]int{"1": 0, "999/1000": -1, "1000": 3, "9999": 3, "1/100": -2} {
		x, _ := new(big.Rat).SetString(text)
		if got := exponentOf(x, 10); got != want {
			t.Errorf("the exponent of %s is %d", text, got)
		}
	}
}
