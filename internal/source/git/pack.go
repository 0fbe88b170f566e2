package git

import (
	"bytes"
	"cmp"
	"crypto/sha1"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"slices"
	"sync"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/packfile"
)

const (
	maxChain    = 4095 // the longest chain of deltas that git itself makes
	indexedSize = 200  // about what a pack's index takes for each object
)

var errObjectTooLarge = fmt.Errorf("%w: the limit is %d MiB", ErrTooLarge, maxObject>>20)

// A pack holds objects as a server sent them, compressed, and inflates one only
// when it is read. It is safe for concurrent use.
type pack struct {
	account *Account

	mu      sync.Mutex
	scanner *packfile.Scanner
	byID    map[plumbing.Hash]*packed
	// The name of an object that came as a delta is known only once that is
	// applied, which is put off until a name is asked for that no other object has.
	unnamed []*packed                   // whole objects that have such deltas, the lightest first
	onID    map[plumbing.Hash][]*packed // deltas that name a base which has yet to be found
	skipped error                       // why some delta could not be applied
}

// A packed is an object in a pack.
type packed struct {
	offset int64
	stored int64 // the inflated size of the object, or of its delta
	size   int64
	kind   plumbing.ObjectType

	base    *packed
	depth   int       // in a chain of deltas
	deltas  []*packed // on this object, and still unnamed
	charged bool
}

// openPack streams through a pack once. It refuses one whose objects together have over limit bytes.
func openPack(data []byte, limit int64, account *Account) (*pack, error) {
	p := &pack{
		account: account, scanner: packfile.NewScanner(bytes.NewReader(data)),
		byID: map[plumbing.Hash]*packed{}, onID: map[plumbing.Hash][]*packed{},
	}
	_, count, err := p.scanner.Header()
	if err != nil {
		return nil, err
	}
	if count > maxObjects {
		return nil, ErrTooLarge
	}
	if err := account.take(int64(count) * indexedSize); err != nil {
		return nil, err
	}
	byOffset := map[int64]*packed{}
	for range count {
		o, err := p.scan(byOffset, limit)
		if err != nil {
			return nil, err
		}
		byOffset[o.offset] = o
		limit -= max(o.size, o.stored)
	}
	if _, err := p.scanner.Checksum(); err != nil {
		return nil, err
	}
	for id, o := range p.byID {
		if p.register(id, o); len(o.deltas) > 0 {
			p.unnamed = append(p.unnamed, o)
		}
	}
	weights := map[*packed]int64{}
	for _, o := range p.unnamed {
		weights[o] = o.size
		for _, delta := range o.deltas {
			weights[o] += delta.size
		}
	}
	slices.SortFunc(p.unnamed, func(a, b *packed) int {
		return cmp.Or(cmp.Compare(weights[a], weights[b]), cmp.Compare(a.offset, b.offset))
	})
	return p, nil
}

// scan notes the next object, and keeps nothing of its content.
func (p *pack) scan(byOffset map[int64]*packed, limit int64) (*packed, error) {
	header, err := p.scanner.NextObjectHeader()
	if err != nil {
		return nil, err
	}
	if header.Length < 0 || header.Length > limit {
		return nil, ErrTooLarge
	}
	o := &packed{offset: header.Offset, stored: header.Length, size: header.Length, kind: header.Type}
	if !header.Type.IsDelta() {
		h := o.hasher()
		_, _, err := p.scanner.NextObject(h)
		id := plumbing.Hash(h.Sum(nil))
		p.byID[id] = cmp.Or(p.byID[id], o)
		return o, err
	}

	var start deltaStart
	if _, _, err := p.scanner.NextObject(&start); err != nil {
		return nil, err
	}
	size, err := start.resultSize()
	switch base := byOffset[header.OffsetReference]; {
	case err != nil:
		return nil, packfile.ErrInvalidDelta
	case size > uint64(limit):
		return nil, ErrTooLarge
	case header.Type == plumbing.REFDeltaObject:
		p.onID[header.Reference] = append(p.onID[header.Reference], o)
	case base == nil:
		return nil, packfile.ErrInvalidDelta
	default:
		base.deltas = append(base.deltas, o)
	}
	o.size = int64(size)
	return o, nil
}

// A deltaStart keeps the first bytes of a delta: the sizes of its base and of its result.
type deltaStart []byte

func (s *deltaStart) Write(p []byte) (int, error) {
	*s = append(*s, p[:min(len(p), 2*binary.MaxVarintLen64-len(*s))]...)
	return len(p), nil
}

func (s *deltaStart) resultSize() (uint64, error) {
	sizes := bytes.NewReader(*s)
	if _, err := binary.ReadUvarint(sizes); err != nil {
		return 0, err
	}
	return binary.ReadUvarint(sizes)
}

// hasher returns the hash that makes the object's name of its content.
func (o *packed) hasher() hash.Hash {
	h := sha1.New()
	fmt.Fprintf(h, "%s %d\x00", o.kind, o.size)
	return h
}

func (p *pack) register(id plumbing.Hash, o *packed) {
	p.byID[id] = cmp.Or(p.byID[id], o)
	o.deltas = append(o.deltas, p.onID[id]...)
	delete(p.onID, id)
}

// read is a store. The account pays for each object once, until it is closed.
func (p *pack) read(id string) ([]byte, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	name := plumbing.NewHash(id)
	for p.byID[name] == nil && len(p.unnamed) > 0 {
		whole := p.unnamed[0]
		p.unnamed = p.unnamed[1:]
		content, err := p.content(whole)
		if err == nil {
			err = p.nameDeltas(whole, content)
		}
		p.skipped = cmp.Or(p.skipped, err)
	}
	o := p.byID[name]
	if o == nil {
		return nil, cmp.Or(p.skipped, fmt.Errorf("git object %s %w in what the server sent", id, ErrNotFound))
	}
	if o.charged {
		p.account.give(o.size)
	}
	data, err := p.content(o)
	o.charged = err == nil
	return data, err
}

// nameDeltas applies all that builds on an object, each delta once, and gives back the memory of content.
func (p *pack) nameDeltas(base *packed, content []byte) (err error) {
	for len(base.deltas) > 0 {
		o := base.deltas[0]
		base.deltas = base.deltas[1:]
		o.base, o.kind, o.depth = base, base.kind, base.depth+1
		data, failure := p.apply(o, content)
		if failure != nil {
			err = cmp.Or(err, failure)
			continue
		}
		h := o.hasher()
		h.Write(data)
		p.register(plumbing.Hash(h.Sum(nil)), o)
		if len(base.deltas) > 0 {
			err = cmp.Or(err, p.nameDeltas(o, data))
			continue
		}
		p.account.give(base.size) // so that a chain takes no more than two of its links
		base, content = o, data
	}
	p.account.give(base.size)
	return err
}

// content returns an object, for whose size the account has been charged.
func (p *pack) content(o *packed) ([]byte, error) {
	if o.base == nil {
		return p.inflate(o)
	}
	base, err := p.content(o.base)
	if err != nil {
		return nil, err
	}
	defer p.account.give(o.base.size)
	return p.apply(o, base)
}

func (p *pack) apply(o *packed, base []byte) ([]byte, error) {
	if o.size > maxObject || o.depth > maxChain {
		return nil, errObjectTooLarge
	}
	delta, err := p.inflate(o)
	if err != nil {
		return nil, err
	}
	defer p.account.give(o.stored)
	if err := p.account.take(o.size); err != nil {
		return nil, err
	}
	data, err := packfile.PatchDelta(base, delta)
	if err != nil {
		p.account.give(o.size)
	}
	return data, err
}

// inflate returns what the pack has at an object's offset, and charges the account for it.
func (p *pack) inflate(o *packed) ([]byte, error) {
	if o.stored > maxObject {
		return nil, errObjectTooLarge
	}
	if err := p.account.take(o.stored); err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, o.stored))
	_, err := p.scanner.SeekObjectHeader(o.offset)
	if err == nil {
		_, _, err = p.scanner.NextObject(data)
	}
	if err == nil && int64(data.Len()) != o.stored {
		err = errors.New("a git object is shorter than its pack says")
	}
	if err != nil {
		p.account.give(o.stored)
		return nil, err
	}
	return data.Bytes(), nil
}
