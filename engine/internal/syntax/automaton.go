package syntax

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// An item is a production with a place in it.
type item struct {
	production *production
	dot        int
}

// A kernel is the items that a step of the LR(0) automaton reaches, in order of
// priority. Which of its restrictions hold at that point decides the state.
type kernel struct {
	items        []item
	restrictions []*restriction
	only         *state // if there are no restrictions
	variants     atomic.Pointer[[]variant]
}

type variant struct {
	holding uint64 // a bit for each restriction
	state   *state
}

// A state is the closure of a kernel.
type state struct {
	id         uint64
	items      []item
	reductions []*production
	// shifts has the kernel that follows each kind, once that is known. It is nil if no item awaits a terminal.
	shifts *[tabledKinds]atomic.Pointer[kernel]
	gotos  []transition // a hash table by the id of the rule
	// What matters to a semicolon that has just been shifted.
	endsStatement, endsDoWhile bool
}

// tabledKinds is how many kinds have their shifts remembered.
const tabledKinds = 256

type transition struct {
	rule   *rule
	target atomic.Pointer[kernel]
}

// deadEnd is the kernel with no items.
var deadEnd = &kernel{}

type startKey struct {
	rule *rule
	form *ir.Form
}

// start returns the kernel from which to parse a nonterminal, or only one of its forms.
func (t *tables) start(n *ir.Nonterminal, params Params, form *ir.Form) *kernel {
	t.mu.Lock()
	defer t.mu.Unlock()
	key := startKey{t.rule(n, params), form}
	if t.starts[key] == nil {
		goal := key.rule
		if form != nil {
			goal = t.narrowed(goal, form)
		}
		whole := &production{id: t.nextID(), symbols: []symbol{{rule: goal}, {terminal: endOfInput}}}
		t.starts[key] = t.kernel([]item{{production: whole}})
	}
	return t.starts[key]
}

// narrowed returns a rule that has one form of another.
func (t *tables) narrowed(r *rule, form *ir.Form) *rule {
	narrow := &rule{id: t.nextID(), nonterminal: r.nonterminal, params: r.params, expanded: true}
	for _, p := range t.productions(r) {
		if p.Form == form {
			narrow.productions = append(narrow.productions, t.production(narrow, p.Alternative))
		}
	}
	return narrow
}

func (t *tables) kernel(items []item) *kernel {
	if len(items) == 0 {
		return deadEnd
	}
	key := make([]byte, 0, 64)
	for _, it := range items {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(it.production.id)), uint64(it.dot))
	}
	if k := t.kernels[string(key)]; k != nil {
		return k
	}
	k := &kernel{items: items}
	closure := t.closure(items, func(r *restriction) bool {
		if !slices.Contains(k.restrictions, r) {
			k.restrictions = append(k.restrictions, r)
		}
		return true
	})
	if len(k.restrictions) > 64 {
		panic(faultf("over 64 restrictions apply at one point"))
	}
	if k.restrictions == nil {
		k.only = t.state(closure)
	}
	k.variants.Store(new([]variant))
	t.kernels[string(key)] = k
	return k
}

// closure adds the items that some items predict, depth first, so that earlier
// alternatives keep their priority. It moves each past the restrictions that hold.
func (t *tables) closure(items []item, holds func(*restriction) bool) (closed []item) {
	predicted := map[*rule]bool{}
	var add func(it item)
	add = func(it item) {
		symbols := it.production.symbols
		for ; it.dot < len(symbols) && symbols[it.dot].restriction != nil; it.dot++ {
			if !holds(symbols[it.dot].restriction) {
				return
			}
		}
		closed = append(closed, it)
		if r := it.next().rule; r != nil && !predicted[r] {
			predicted[r] = true
			for _, p := range t.productions(r) {
				add(item{production: p})
			}
		}
	}
	for _, it := range items {
		add(it)
	}
	return closed
}

// next returns the symbol after the dot, which has no field set at the end.
func (it item) next() symbol {
	if it.dot == len(it.production.symbols) {
		return symbol{}
	}
	return it.production.symbols[it.dot]
}

func (t *tables) state(items []item) *state {
	t.countState()
	s := &state{id: uint64(t.nextID()), items: slices.Clone(items)}
	var awaited []*rule
	for _, it := range items {
		switch next := it.next(); {
		case next.rule != nil:
			if !slices.Contains(awaited, next.rule) {
				awaited = append(awaited, next.rule)
			}
		case next.terminal == nil:
			s.reductions = append(s.reductions, it.production)
		case s.shifts == nil:
			s.shifts = new([tabledKinds]atomic.Pointer[kernel])
		}
	}
	if awaited != nil {
		s.gotos = make([]transition, 2<<bits.Len(uint(len(awaited))))
	}
	for _, r := range awaited {
		s.transition(r).rule = r
	}
	s.noteStatementEnds()
	return s
}

// transition returns the entry of a rule, or the free one where it belongs.
func (s *state) transition(r *rule) *transition {
	for i := r.id; ; i++ {
		if e := &s.gotos[i&(len(s.gotos)-1)]; e.rule == r || e.rule == nil {
			return e
		}
	}
}

// variant returns the state of a kernel where some of its restrictions hold.
func (t *tables) variant(k *kernel, holding uint64) *state {
	for _, v := range *k.variants.Load() {
		if v.holding == holding {
			return v.state
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.state(t.closure(k.items, func(r *restriction) bool { return holding&(1<<slices.Index(k.restrictions, r)) != 0 }))
	k.variants.Store(new(append(slices.Clone(*k.variants.Load()), variant{holding, s})))
	return s
}

// shift returns the kernel that follows a state and a token or a code point.
func (t *tables) shift(s *state, k *kind) *kernel {
	if s.shifts == nil {
		return deadEnd
	}
	if k.id < tabledKinds {
		if next := s.shifts[k.id].Load(); next != nil {
			return next
		}
	}
	next := t.advance(s, func(sym symbol) bool { return sym.terminal != nil && sym.terminal.matches(k) })
	if k.id < tabledKinds {
		s.shifts[k.id].Store(next)
	}
	return next
}

// after returns the kernel that follows a state and an instance of a rule.
func (t *tables) after(s *state, r *rule) *kernel {
	e := s.transition(r)
	next := e.target.Load()
	if next == nil {
		next = t.advance(s, func(sym symbol) bool { return sym.rule == r })
		e.target.Store(next)
	}
	return next
}

func (t *tables) advance(s *state, passes func(symbol) bool) *kernel {
	t.mu.Lock()
	defer t.mu.Unlock()
	var items []item
	for _, it := range s.items {
		if passes(it.next()) {
			items = append(items, item{it.production, it.dot + 1})
		}
	}
	return t.kernel(items)
}
