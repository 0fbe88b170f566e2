package infer

import "sync"

// A slabPool allocates symbols in batches, and passes what one run has left of its batch on to the next.
type slabPool struct {
	mu    sync.Mutex
	rests [][]symbol
}

func (p *slabPool) take() []symbol {
	const batch = 128
	p.mu.Lock()
	defer p.mu.Unlock()
	last := len(p.rests) - 1
	if last < 0 {
		return make([]symbol, batch)
	}
	rest := p.rests[last]
	p.rests[last], p.rests = nil, p.rests[:last]
	return rest
}

// takeSlab gives a run more symbols to hand out.
func (s *symbols) takeSlab(from *slabPool) {
	if s.slab = from.take(); s.passing {
		s.taken = append(s.taken, s.slab)
	}
}

// release hands back the symbols that a finished run has not used or, if they are passing, all of them.
func (s *symbols) release(to *slabPool) {
	if !s.passing {
		to.give(s.slab)
	}
	for i, slab := range s.taken {
		if i < len(s.taken)-1 {
			clear(slab)
		} else {
			clear(slab[:len(slab)-len(s.slab)])
		}
		to.give(slab)
	}
	s.slab, s.taken = nil, nil
}

func (p *slabPool) give(rest []symbol) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(rest) > 0 {
		p.rests = append(p.rests, rest)
	}
}
