package home

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/agext/levenshtein"
)

// Named is something that has an id, and a name that people know it by.
type Named interface {
	Names() (id, name string)
}

func idOf(thing Named) string {
	id, _ := thing.Names()
	return id
}

// pick finds the one thing with an id or name. An exact name wins over one in
// another letter case. It never guesses between equals.
func pick[T Named](kind string, all []T, wanted string) (T, error) {
	var none T
	trimmed := strings.TrimSpace(wanted)
	for _, matches := range []func(id, name string) bool{
		func(id, name string) bool { return strings.EqualFold(id, trimmed) || name == wanted },
		func(_, name string) bool { return strings.EqualFold(strings.TrimSpace(name), trimmed) },
	} {
		found := slices.DeleteFunc(slices.Clone(all), func(thing T) bool { return !matches(thing.Names()) })
		if len(found) == 1 {
			return found[0], nil
		}
		if len(found) > 1 {
			return none, fmt.Errorf("%q names %d %ss; use the id of one: %s", wanted, len(found), kind, list(found))
		}
	}
	if len(all) == 0 {
		return none, fmt.Errorf("%s %q was %w: the token sees no %ss in this location", kind, wanted, ErrNotFound, kind)
	}
	return none, fmt.Errorf("%s %q was %w in this location; did you mean %s?", kind, wanted, ErrNotFound, list(closest(all, trimmed)))
}

// closest returns the few names that are like wanted or, if none is, the least unlike.
func closest[T Named](all []T, wanted string) []T {
	const most, alike = 5, 0.5
	likeness := func(thing T) float64 {
		_, name := thing.Names()
		return levenshtein.Match(strings.ToLower(name), strings.ToLower(wanted), nil)
	}
	sorted := slices.SortedStableFunc(slices.Values(all), func(a, b T) int { return cmp.Compare(likeness(b), likeness(a)) })
	sorted = sorted[:min(most, len(sorted))]
	if unlike := slices.IndexFunc(sorted, func(thing T) bool { return likeness(thing) < alike }); unlike > 0 {
		return sorted[:unlike]
	}
	return sorted
}

func list[T Named](things []T) string {
	entries := make([]string, len(things))
	for i, thing := range things {
		id, name := thing.Names()
		entries[i] = fmt.Sprintf("%q (id %s)", name, id)
	}
	return strings.Join(entries, ", ")
}
