package types

import (
	"testing"

	"github.com/stepcheck/stepcheck/internal/ir"
)

func TestOnlyTheNumberZeroIsNegatedToNegativeZero(t *testing.T) {
	if got := Ranged(IntegralNumber, 0, 9).Negated(NumberKind); !got.Has(NegativeZero) {
		t.Errorf("the negation of the Numbers from 0 to 9 is %s", got)
	}
	for _, got := range []*Type{Ranged(IntegralNumber, 1, 9).Negated(NumberKind), IntegerType.Negated(MathKind)} {
		if got.Has(NegativeZero) {
			t.Errorf("%s has *-0*", got)
		}
	}
}

func TestAProductOfDecimalsIsExact(t *testing.T) {
	got := Quantity{Min: 8.64, Max: 8.64, Fractional: true}.Apply(ir.Multiply, Quantity{Min: 1e15, Max: 1e15})
	if want := Ranged(Integer, 864e13, 864e13); !got.As(MathKind).Equal(want) {
		t.Errorf("8.64 × 10¹⁵ is %s", got.As(MathKind))
	}
}
