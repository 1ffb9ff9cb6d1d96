package write

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"terraform-provider-smartthings/internal/client"
)

// ErrNotFound reports that the home has no such thing.
var ErrNotFound = errors.New("not found")

// ErrEmptyList is ErrNotFound from a list with nothing in it, which is also how
// a hub answers while it starts.
var ErrEmptyList = fmt.Errorf("%w", ErrNotFound)

// NotFoundIn is the error for something that a list of this length lacks.
func NotFoundIn(length int) error {
	if length == 0 {
		return ErrEmptyList
	}
	return ErrNotFound
}

// Twice makes a read and, if its result is one to doubt, a fresh one after a
// pause. The second has the last word.
func Twice[T any](ctx context.Context, freshness client.Freshness,
	read func(context.Context, client.Freshness) (T, error), doubtful func(T, error) bool,
) (T, error) {
	value, err := read(ctx, freshness)
	if !doubtful(value, err) {
		return value, err
	}
	if err := client.Sleep(ctx, firstDelay); err != nil {
		return value, err
	}
	return read(ctx, client.Now)
}

// Thrice is [Twice] with a third read, after a longer pause, if the second
// found only an empty list, which is a weaker witness.
func Thrice[T any](ctx context.Context, freshness client.Freshness,
	read func(context.Context, client.Freshness) (T, error), doubtful, isEmptyList func(T, error) bool,
) (T, error) {
	value, err := Twice(ctx, freshness, read, doubtful)
	if !isEmptyList(value, err) {
		return value, err
	}
	if err := client.Sleep(ctx, longPause); err != nil {
		return value, fmt.Errorf("waiting to read an empty list again: %w", err)
	}
	return read(ctx, client.Now)
}

// Find looks for something, and gives ErrNotFound only if [Thrice] does.
func Find[T any](ctx context.Context, freshness client.Freshness, look func(context.Context, client.Freshness) (T, error)) (T, error) {
	gives := func(target error) func(T, error) bool {
		return func(_ T, err error) bool { return errors.Is(err, target) }
	}
	return Thrice(ctx, freshness, look, gives(ErrNotFound), gives(ErrEmptyList))
}

// Removal is the delete of a member.
type Removal struct {
	// Key is as for [Writer.Made]. It may be empty.
	Key     string
	Turn    string
	Prepare func(context.Context) (needed bool, err error)
	Send    func(context.Context) error
	// Read says what is left of the member. It is nil if nothing can be read.
	// accepted is whether the server has taken the delete, which is one witness.
	Read func(ctx context.Context, accepted bool) (Reading, error)
	// Unseen reports whether the member may be missing from reads only because they lag.
	Unseen           func() bool
	Argument, Advice string
}

// DeleteMember deletes a member and waits for it to go: some apps answer 204 whether
// or not they deleted anything. A delete that fails stands if the member is gone.
func (j *Job) DeleteMember(ctx context.Context, r Removal) error {
	if j.has(j.made, member{key: r.Key}) {
		j.Warn("This run has just created the same object, as create_before_destroy does where a create overwrites. " +
			"The delete would undo that, so it was not sent.")
		return nil
	}
	var sent error
	change := Change{Turn: r.Turn, Prepare: r.Prepare, Argument: r.Argument, Advice: r.Advice}
	change.Send = func(ctx context.Context) error {
		sent = r.Send(ctx)
		return sent
	}
	if r.Read == nil {
		return j.Do(ctx, change)
	}
	change.Read = func(ctx context.Context) (Reading, error) { return r.Read(ctx, sent == nil) }
	err := j.Do(ctx, change)
	if err == nil && sent != nil && r.Unseen() {
		j.Warn("The delete may not have run, but no read has shown the object, so it is taken to be gone. " +
			"If the home's lists are slow, look for it there.")
	}
	if OutcomeOf(err) != Refused || client.StatusOf(sent) == http.StatusUnauthorized {
		return err
	}
	reading, failure := r.Read(ctx, false)
	if reading.Differs != "" {
		return Advise(err, "It stays in state, because "+reading.Differs+".")
	}
	if failure != nil || reading != (Reading{}) {
		return err
	}
	j.Warn("The delete answered %d and no read finds the object, so it is taken to be gone and nothing was deleted. "+
		"If it should be there, check the provider's settings.", client.StatusOf(sent))
	return nil
}
