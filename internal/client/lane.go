package client

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"
)

// lane is what all the calls to one installation share.
type lane struct {
	slots *semaphore.Weighted
	reads *sharedReads

	mu    sync.Mutex
	gates map[string]*gate // by rate limit
}

func newLane(maxConcurrent int) *lane {
	return &lane{
		slots: semaphore.NewWeighted(int64(maxConcurrent)),
		reads: &sharedReads{byKey: map[string]*sharedRead{}},
		gates: map[string]*gate{},
	}
}

func (l *lane) gate(platform *Platform, path string) *gate {
	group := ""
	if platform.limitGroup != nil {
		group = platform.limitGroup(path)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.gates[group] == nil {
		l.gates[group] = &gate{changed: make(chan struct{})}
	}
	return l.gates[group]
}

// through runs send once there is a free slot and the rate limit allows it.
func (l *lane) through(ctx context.Context, g *gate, send func() (*Response, error)) (*Response, error) {
	if err := l.slots.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer l.slots.Release(1)
	ticket, err := g.enter(ctx)
	if err != nil {
		return nil, err
	}
	reply, err := send()
	g.leave(ticket, reply)
	return reply, err
}
