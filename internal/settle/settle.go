// Package settle waits for a write to show. A success status does not mean
// that a light is on: commands are queued and reads lag.
package settle

import (
	"context"
	"errors"
	"fmt"
	"time"

	"terraform-provider-smartthings/internal/client"
)

// DefaultTimeout is how long a write may take to show.
const DefaultTimeout = 15 * time.Second

// Once is a timeout that allows one read, where zero allows none.
const Once = time.Nanosecond

// The delays make at most 10 reads in any minute, which leaves room for the
// command within SmartThings' 12 calls for one device.
const (
	firstDelay = 300 * time.Millisecond
	maxDelay   = 15 * time.Second
)

// ErrUnsettled reports a write that was accepted and did not show in time.
var ErrUnsettled = errors.New("the change did not show")

// Check reads once. It returns how things still differ from what was written,
// or nothing if they do not.
type Check func(ctx context.Context) (lag string, err error)

// Confirm turns the result of a write into the truth about it. A write that
// was refused has failed. One that was accepted has succeeded once check sees
// it, or at once if timeout is zero. One whose outcome is unknown has succeeded
// only if check sees it.
func Confirm(ctx context.Context, timeout time.Duration, written error, check Check) error {
	switch {
	case written == nil && timeout == 0:
		return nil
	case written == nil:
		return until(ctx, timeout, check)
	case !client.MayHaveRun(written):
		return written
	}
	if err := until(ctx, timeout, check); err != nil {
		return fmt.Errorf("%w Reading did not confirm it: %s", Unconfirmed(written), err.Error())
	}
	return nil
}

// Ensure writes only if check finds that it is needed, and confirms the write.
func Ensure(ctx context.Context, timeout time.Duration, write func() error, check Check) error {
	if lag, err := check(ctx); lag == "" || err != nil {
		return err
	}
	return Confirm(ctx, timeout, write(), check)
}

// Unconfirmed is the error for a write that no read can vouch for.
func Unconfirmed(written error) error {
	if !client.MayHaveRun(written) {
		return written
	}
	return fmt.Errorf("%w\n\n%s", written, "The write may have run, so it was not sent again.")
}

func until(ctx context.Context, timeout time.Duration, check Check) error {
	ctx, limited := client.MeterLimits(ctx)
	start := time.Now()
	for delay := firstDelay; ; delay = min(2*delay, maxDelay) {
		lag, err := check(ctx)
		if err != nil || lag == "" {
			return err
		}
		left := timeout + limited() - time.Since(start)
		if left <= Once {
			return fmt.Errorf("%w within %s: %s", ErrUnsettled, timeout.Round(time.Millisecond), lag)
		}
		switch err := client.Sleep(ctx, min(delay, left)); {
		case errors.Is(err, context.Canceled):
			return fmt.Errorf("interrupted before the change showed (%w): %s", err, lag)
		case err != nil:
			return fmt.Errorf("%w before the operation's timeout: %s", ErrUnsettled, lag)
		}
	}
}
