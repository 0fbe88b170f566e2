package git

import (
	"context"
	"errors"
	"fmt"
	"sync"
)

// ErrBusy is the error of a fetch or a read for which others have left no memory.
var ErrBusy = errors.New("other fetches have taken the memory for it")

// A Budget bounds the memory of all the fetches that share it: the packs as they
// came, and the objects that were read from them. It is safe for concurrent use.
type Budget struct {
	total, share int64

	mu      sync.Mutex
	used    int64
	byOwner map[string]int64
}

// NewBudget returns a budget of total bytes, of which one owner may take a share.
func NewBudget(total, share int64) *Budget {
	return &Budget{total: total, share: share, byOwner: map[string]int64{}}
}

// An Account is what one piece of work has taken from a Budget. A nil Account has no limit.
type Account struct {
	budget *Budget
	owner  string

	// Guarded by budget.mu.
	held    int64
	closed  bool
	refusal error
}

type accountKey struct{}

// Open returns a context whose fetches, and the trees that they return, are
// charged to a new account. The caller closes that when it has done with the trees.
func (b *Budget) Open(ctx context.Context, owner string) (context.Context, *Account) {
	a := &Account{budget: b, owner: owner}
	return context.WithValue(ctx, accountKey{}, a), a
}

func accountOf(ctx context.Context) *Account {
	a, _ := ctx.Value(accountKey{}).(*Account)
	return a
}

// Close gives back all that the account holds.
func (a *Account) Close() {
	a.budget.mu.Lock()
	defer a.budget.mu.Unlock()
	a.add(-a.held)
	a.closed = true
}

// Starved returns ErrBusy if that was ever the answer to a request. Whoever read
// a tree meanwhile may have taken a file that it could not have for an absent one.
func (a *Account) Starved() error {
	a.budget.mu.Lock()
	defer a.budget.mu.Unlock()
	return a.refusal
}

// take never waits, since accounts that hold some memory and wait for more could wait for ever.
func (a *Account) take(n int64) error {
	if a == nil {
		return nil
	}
	b := a.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case a.held+n > b.share:
		return fmt.Errorf("%w: what is fetched and read for one change may take %d MiB", ErrTooLarge, b.share>>20)
	case b.byOwner[a.owner]+n > b.share || b.used+n > b.total:
		a.refusal = ErrBusy
		return ErrBusy
	}
	a.add(n)
	return nil
}

func (a *Account) give(n int64) {
	if a != nil {
		a.budget.mu.Lock()
		defer a.budget.mu.Unlock()
		a.add(-n)
	}
}

func (a *Account) add(n int64) {
	if a.closed {
		return
	}
	b := a.budget
	a.held += n
	b.used += n
	if b.byOwner[a.owner] += n; b.byOwner[a.owner] == 0 {
		delete(b.byOwner, a.owner)
	}
}
