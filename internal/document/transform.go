package document

import (
	"maps"
	"slices"
)

// MapLeaves returns a copy of value in which change has replaced every scalar.
// Sets become arrays.
func MapLeaves(value any, change func(leaf any) any) any {
	switch value := value.(type) {
	case Set:
		return MapLeaves([]any(value), change)
	case []any:
		out := make([]any, len(value))
		for i, element := range value {
			out[i] = MapLeaves(element, change)
		}
		return out
	case map[string]any:
		out := make(map[string]any, len(value))
		for key, field := range value {
			out[key] = MapLeaves(field, change)
		}
		return out
	}
	return change(value)
}

// Walk calls visit with every scalar and the keys that lead to it. Array
// positions are not among the keys.
func Walk(value any, visit func(keys []string, leaf any)) {
	walk(nil, value, visit)
}

func walk(keys []string, value any, visit func([]string, any)) {
	switch value := value.(type) {
	case Set:
		walk(keys, []any(value), visit)
	case []any:
		for _, element := range value {
			walk(keys, element, visit)
		}
	case map[string]any:
		for key, field := range value {
			walk(append(slices.Clip(keys), key), field, visit)
		}
	default:
		visit(keys, value)
	}
}

// Prune returns a copy of value without the fields that drop accepts. It is
// given the keys that lead to each field, as in [Walk].
func Prune(value any, drop func(keys []string, field any) bool) any {
	return prune(nil, value, drop)
}

func prune(keys []string, value any, drop func([]string, any) bool) any {
	switch value := value.(type) {
	case []any:
		out := make([]any, len(value))
		for i, element := range value {
			out[i] = prune(keys, element, drop)
		}
		return out
	case map[string]any:
		out := make(map[string]any, len(value))
		for key, field := range value {
			if inner := append(slices.Clip(keys), key); !drop(inner, field) {
				out[key] = prune(inner, field, drop)
			}
		}
		return out
	}
	return value
}

// Merge lays over on top of base, joining objects at every depth.
func Merge(base, over any) any {
	if over == nil {
		return base
	}
	baseObject, isBase := base.(map[string]any)
	overObject, isOver := over.(map[string]any)
	if !isBase || !isOver {
		return over
	}
	out := maps.Clone(baseObject)
	for key, field := range overObject {
		out[key] = Merge(baseObject[key], field)
	}
	return out
}
