package webhook

import (
	"bytes"
	"errors"
	"testing"
)

func TestStalledBodiesGiveWay(t *testing.T) {
	pool := &buffers{limit: 100}
	stalled := []*buffer{{pool: pool}, {pool: pool}, {pool: pool}, {pool: pool}}
	for _, b := range stalled {
		if _, err := b.Write(make([]byte, 25)); err != nil {
			t.Fatal(err)
		}
	}
	delivery := &buffer{pool: pool}
	for range 3 {
		if _, err := delivery.Write([]byte("0123456789")); err != nil || pool.size > pool.limit {
			t.Fatalf("%v, with %d bytes held", err, pool.size)
		}
	}
	if chunks, err := delivery.close(); err != nil || len(bytes.Join(chunks, nil)) != 30 {
		t.Errorf("the delivery is %q, %v", chunks, err)
	}
	for i, b := range stalled {
		_, writing := b.Write([]byte("x"))
		if _, closing := b.close(); errors.Is(writing, errEvicted) != (i < 2) || !errors.Is(closing, writing) {
			t.Errorf("body %d: %v, then %v", i, writing, closing)
		}
	}
	if pool.size != 0 || len(pool.open) != 0 {
		t.Errorf("%d bytes are left in %d bodies", pool.size, len(pool.open))
	}
}
