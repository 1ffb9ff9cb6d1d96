package home

import (
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/semaphore"
)

// Turns runs changes to the same thing one at a time. The zero value is ready.
type Turns struct {
	mu    sync.Mutex
	byKey map[string]*semaphore.Weighted
}

// Take runs change once no other with the same key is running.
func (t *Turns) Take(ctx context.Context, key string, change func() error) error {
	t.mu.Lock()
	if t.byKey == nil {
		t.byKey = map[string]*semaphore.Weighted{}
	}
	if t.byKey[key] == nil {
		t.byKey[key] = semaphore.NewWeighted(1)
	}
	turn := t.byKey[key]
	t.mu.Unlock()

	if err := turn.Acquire(ctx, 1); err != nil {
		return fmt.Errorf("waiting for other changes to %s (%w); to allow longer, raise timeouts", key, err)
	}
	defer turn.Release(1)
	return change()
}
