package webhook

import (
	"bytes"
	"errors"
	"slices"
	"sync"
)

var errEvicted = errors.New("too many large deliveries at once")

// buffers hold the bodies that are being read, which anyone can send, within a
// total size. A body counts for what has come of it, never for what it claims.
// When there is no room the oldest gives way, since GitHub sends a delivery in a
// moment: whoever stalls can push out only others who stall.
type buffers struct {
	limit int

	mu   sync.Mutex
	size int
	open []*buffer // those that hold something, the oldest first
}

type buffer struct {
	pool    *buffers
	chunks  [][]byte
	size    int
	evicted bool
}

func (b *buffer) Write(p []byte) (int, error) {
	pool := b.pool
	pool.mu.Lock()
	defer pool.mu.Unlock()
	for pool.size+len(p) > pool.limit && len(pool.open) > 0 && !b.evicted {
		pool.open[0].drop()
	}
	if b.evicted {
		return 0, errEvicted
	}
	if b.chunks == nil {
		pool.open = append(pool.open, b)
	}
	// Small writes share a chunk, or their slices would outweigh them.
	const smallChunk = 4 << 10
	if last := len(b.chunks) - 1; last >= 0 && len(b.chunks[last]) < smallChunk {
		b.chunks[last] = append(b.chunks[last], p...)
	} else {
		b.chunks = append(b.chunks, bytes.Clone(p))
	}
	b.size += len(p)
	pool.size += len(p)
	return len(p), nil
}

func (b *buffer) drop() {
	b.pool.open = slices.DeleteFunc(b.pool.open, func(other *buffer) bool { return other == b })
	b.pool.size -= b.size
	b.chunks, b.size, b.evicted = nil, 0, true
}

// close returns the body in pieces, and gives its room to others.
func (b *buffer) close() ([][]byte, error) {
	b.pool.mu.Lock()
	defer b.pool.mu.Unlock()
	if b.evicted {
		return nil, errEvicted
	}
	defer b.drop()
	return b.chunks, nil
}
