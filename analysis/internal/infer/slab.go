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

func (p *slabPool) give(rest []symbol) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(rest) > 0 {
		p.rests = append(p.rests, rest)
	}
}
