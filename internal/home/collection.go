package home

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
	"terraform-provider-smartthings/internal/settle"
)

// Member is something that a location has several of.
type Member[T any] interface {
	Named
	// Differences says how got falls short of this value. Ids do not count.
	Differences(got T) []document.Difference
}

// Collection is the calls for one kind of member. A member is only ever read
// from the list: one call serves them all, and on SmartThings only a list can
// tell a deleted object from a forbidden one.
type Collection[T Member[T]] struct {
	// Kind is what to call a member in errors.
	Kind string
	// Turns are those of the home.
	Turns *Turns
	List  func(ctx context.Context, freshness client.Freshness) ([]T, error)
	// Insert returns the new id, or none if the reply does not give it.
	Insert  func(ctx context.Context, member T) (id string, err error)
	Replace func(ctx context.Context, current, member T) error
	Remove  func(ctx context.Context, current T) error
}

// Get returns the member with an id, or ErrNotFound.
func (c Collection[T]) Get(ctx context.Context, id string, freshness client.Freshness) (T, error) {
	var none T
	if id == "" {
		return none, fmt.Errorf("the %s has no id, so no call was made; forget it with `terraform state rm` and import it again", c.Kind)
	}
	members, err := c.List(ctx, freshness)
	if err != nil {
		return none, err
	}
	if i := slices.IndexFunc(members, func(m T) bool { return strings.EqualFold(idOf(m), id) }); i >= 0 {
		return members[i], nil
	}
	return none, fmt.Errorf("%s %q was %w in this location", c.Kind, id, ErrNotFound)
}

// Create adds a member. It returns the id whenever it is known, even with an error.
func (c Collection[T]) Create(ctx context.Context, want T, timeout time.Duration) (id string, err error) {
	// Where the reply gives no id, or is lost, the new member is the one that
	// was not there before. Two of one name at once could not be told apart.
	_, name := want.Names()
	err = c.Turns.Take(ctx, fmt.Sprintf("%s %q", c.Kind, name), func() error {
		id, err = c.create(ctx, want, timeout)
		return err
	})
	return id, err
}

func (c Collection[T]) create(ctx context.Context, want T, timeout time.Duration) (string, error) {
	before, err := c.List(ctx, client.SinceLastWrite)
	if err != nil {
		return "", err
	}
	id, written := c.Insert(ctx, want)
	if id == "" {
		timeout = max(timeout, settle.Once) // The id is needed even where the check is off.
	}
	err = settle.Confirm(ctx, timeout, written, func(ctx context.Context) (string, error) {
		if id != "" {
			return c.lag(ctx, id, want)
		}
		after, err := c.List(ctx, client.Now)
		if added := newcomers(before, after, want); len(added) == 1 {
			id = idOf(added[0])
			return "", nil
		}
		return fmt.Sprintf("the list has no single new %s like this one", c.Kind), err
	})
	if err != nil && id == "" && (written == nil || client.MayHaveRun(written)) {
		err = fmt.Errorf("%w\n\nA %s may now exist that Terraform does not track: look for it before you apply again, and import it by its id", err, c.Kind)
	}
	return id, err
}

func newcomers[T Member[T]](before, after []T, want T) []T {
	return slices.DeleteFunc(slices.Clone(after), func(m T) bool {
		return len(want.Differences(m)) > 0 || slices.ContainsFunc(before, func(old T) bool { return idOf(old) == idOf(m) })
	})
}

// Update changes the member with want's id. Unless force is set, it sends
// nothing if the member is already as wanted.
func (c Collection[T]) Update(ctx context.Context, want T, force bool, timeout time.Duration) error {
	current, err := c.Get(ctx, idOf(want), client.SinceLastWrite)
	holds := err == nil && len(want.Differences(current)) == 0
	if err != nil || holds && !force {
		return err
	}
	written := c.Replace(ctx, current, want)
	if holds { // No read could tell whether this write ran.
		return settle.Unconfirmed(written)
	}
	return settle.Confirm(ctx, timeout, written, func(ctx context.Context) (string, error) {
		return c.lag(ctx, idOf(want), want)
	})
}

// Delete removes a member, if it is still there.
func (c Collection[T]) Delete(ctx context.Context, id string, timeout time.Duration) error {
	current, err := c.Get(ctx, id, client.SinceLastWrite)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	if err != nil {
		return err
	}
	gone := func(ctx context.Context) (string, error) {
		if _, err := c.Get(ctx, id, client.Now); !errors.Is(err, ErrNotFound) {
			return fmt.Sprintf("the %s is still listed", c.Kind), err
		}
		return "", nil
	}
	written := c.Remove(ctx, current)
	if client.StatusOf(written)/100 == 4 {
		if lag, err := gone(ctx); lag == "" && err == nil {
			return nil // Someone else deleted it first.
		}
	}
	return settle.Confirm(ctx, timeout, written, gone)
}

func (c Collection[T]) lag(ctx context.Context, id string, want T) (string, error) {
	got, err := c.Get(ctx, id, client.Now)
	if errors.Is(err, ErrNotFound) {
		return fmt.Sprintf("the %s is not listed", c.Kind), nil
	}
	return document.Describe(want.Differences(got)), err
}

// Differ compares one text. An empty want is not managed, and always holds.
func Differ(path, want, got string) []document.Difference {
	if want == "" || want == got {
		return nil
	}
	return []document.Difference{{Path: path, Want: want, Got: got}}
}
