package synth

import (
	"math/rand/v2"
	"sort"
)

// dice are the only source of chance. Each job has its own, so that the order in which jobs run changes nothing.
type dice struct{ *rand.Rand }

func newDice(seed, job uint64) dice {
	const odd = 0x9E3779B97F4A7C15 // spreads the numbers of neighbouring jobs apart
	return dice{rand.New(rand.NewPCG(seed, (job+1)*odd))}
}

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

// pick returns one of some items, or the zero value if there is none.
func pick[T any](d dice, items []T) (none T) { return pickOr(d, items, none) }

func pickOr[T any](d dice, items []T, otherwise T) T {
	if len(items) == 0 {
		return otherwise
	}
	return items[d.IntN(len(items))]
}

// A lottery draws items in proportion to their weights.
type lottery[T any] struct {
	items []T
	sums  []float64
}

func (l *lottery[T]) add(item T, weight float64) {
	l.items, l.sums = append(l.items, item), append(l.sums, l.total()+weight)
}

func (l *lottery[T]) total() float64 {
	if len(l.sums) == 0 {
		return 0
	}
	return l.sums[len(l.sums)-1]
}

// draw returns the zero value if there is no item.
func (l *lottery[T]) draw(d dice) (item T) {
	if len(l.items) == 0 {
		return item
	}
	return l.items[sort.SearchFloat64s(l.sums, d.Float64()*l.total())]
}

// include adds the items of another lottery, with weights that add up to a total.
func (l *lottery[T]) include(other *lottery[T], total float64) {
	before := 0.0
	for i, item := range other.items {
		l.add(item, (other.sums[i]-before)/other.total()*total)
		before = other.sums[i]
	}
}
