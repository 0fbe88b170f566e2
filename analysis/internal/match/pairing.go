package match

import (
	"cmp"
	"slices"
)

// maxComparisons bounds each pass that compares all with all. Past it the pass
// is skipped, which can only make an old finding look new. Real changes stay far below.
const maxComparisons = 1 << 20

// A pairing links items of the base with items of the head, one to one. It is
// built in passes, from the surest; each sees only what is still unpaired.
type pairing[T comparable] struct {
	base, head     []T // still unpaired, in order
	toBase, toHead map[T]T
}

func newPairing[T comparable](base, head []T) *pairing[T] {
	return &pairing[T]{slices.Clone(base), slices.Clone(head), make(map[T]T, len(head)), make(map[T]T, len(base))}
}

// link pairs two items unless either is taken. A pass that calls it ends with prune.
func (p *pairing[T]) link(base, head T) {
	if !has(p.toHead, base) && !has(p.toBase, head) {
		p.toHead[base], p.toBase[head] = head, base
	}
}

func (p *pairing[T]) prune() {
	p.base = slices.DeleteFunc(p.base, func(item T) bool { return has(p.toHead, item) })
	p.head = slices.DeleteFunc(p.head, func(item T) bool { return has(p.toBase, item) })
}

func has[K comparable, V any](m map[K]V, key K) bool {
	_, ok := m[key]
	return ok
}

func group[T any, K comparable](items []T, key func(T) K) map[K][]T {
	groups := make(map[K][]T, len(items))
	for _, item := range items {
		k := key(item)
		groups[k] = append(groups[k], item)
	}
	return groups
}

// inOrder pairs the first item of the base that has a key with the first of the
// head, the second with the second, and so on.
func inOrder[T, K comparable](p *pairing[T], key func(T) K) {
	waiting := group(p.base, key)
	for _, head := range p.head {
		if k := key(head); len(waiting[k]) > 0 {
			p.link(waiting[k][0], head)
			waiting[k] = waiting[k][1:]
		}
	}
	p.prune()
}

// ifUnique pairs two items if they alone have their key.
func ifUnique[T, K comparable](p *pairing[T], key func(T) K) {
	base := group(p.base, key)
	for k, head := range group(p.head, key) {
		if len(head) == 1 && len(base[k]) == 1 {
			p.link(base[k][0], head[0])
		}
	}
	p.prune()
}

// byScore pairs items with equal keys, those with the highest score first, and
// none whose score is zero. Of equal scores, the earlier items win.
func byScore[T, K comparable](p *pairing[T], key func(T) K, score func(base, head T) float64) {
	type candidate struct {
		base, head T
		score      float64
	}
	var candidates []candidate
	base, heads := group(p.base, key), group(p.head, key)
	for _, head := range p.head {
		k := key(head)
		if len(base[k])*len(heads[k]) > maxComparisons {
			continue
		}
		for _, b := range base[k] {
			if s := score(b, head); s > 0 {
				candidates = append(candidates, candidate{b, head, s})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for _, c := range candidates {
		p.link(c.base, c.head)
	}
	p.prune()
}

// inSequence makes the pairs that have the highest total score while keeping
// the order of both sides, and none whose score is zero.
func inSequence[T comparable](p *pairing[T], score func(base, head T) float64) {
	n, m := len(p.base), len(p.head)
	if n*m > maxComparisons {
		return
	}
	// best[at(i, j)] is the total for base[i:] and head[j:].
	best := make([]float64, (n+1)*(m+1))
	at := func(i, j int) int { return i*(m+1) + j }
	for i := n - 1; i >= 0; i-- {
		for j := m - 1; j >= 0; j-- {
			best[at(i, j)] = max(best[at(i+1, j)], best[at(i, j+1)], best[at(i+1, j+1)]+score(p.base[i], p.head[j]))
		}
	}
	for i, j := 0, 0; i < n && j < m; {
		switch s := score(p.base[i], p.head[j]); {
		case s > 0 && best[at(i, j)] == best[at(i+1, j+1)]+s:
			p.link(p.base[i], p.head[j])
			i, j = i+1, j+1
		case best[at(i, j)] == best[at(i+1, j)]:
			i++
		default:
			j++
		}
	}
	p.prune()
}
