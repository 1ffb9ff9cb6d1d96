package smartthings

import (
	"context"
	"net/http"
	"slices"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
	"terraform-provider-smartthings/internal/home"
)

// Rule is an automation that SmartThings runs.
type Rule struct {
	ID         string
	Name       string
	Actions    any
	TimeZoneID string
}

// Names implements home.Named.
func (r Rule) Names() (id, name string) { return r.ID, r.Name }

// Differences implements home.Member.
func (r Rule) Differences(got Rule) []document.Difference {
	differences := append(home.Differ("name", r.Name, got.Name), home.Differ("time_zone_id", r.TimeZoneID, got.TimeZoneID)...)
	for _, difference := range r.CompareActions(got).Differences {
		difference.Path = "actions" + difference.Path
		differences = append(differences, difference)
	}
	return differences
}

// CompareActions allows for the server's rewriting: it adds keys and empty
// lists, and may change the letter case of ids.
func (r Rule) CompareActions(got Rule) document.Comparison {
	return document.Compare(r.Actions, got.Actions, document.Rules{FoldIDs: true})
}

// Omits reports whether got has a list that r does not, such as an else. The
// server adds only scalars, objects and empty lists, so a person wrote it.
func (r Rule) Omits(got Rule) bool {
	return slices.ContainsFunc(got.CompareActions(r).Differences, func(d document.Difference) bool {
		_, isList := d.Want.([]any)
		return isList && d.Got == nil
	})
}

// AsWritten returns the actions without the empty lists that the server adds.
func (r Rule) AsWritten() any {
	return document.Prune(r.Actions, func(keys []string, field any) bool {
		list, isList := field.([]any)
		key := keys[len(keys)-1]
		return isList && len(list) == 0 && (key == "and" || key == "or")
	})
}

// Rules is the rules that this token's principal has made in the location.
func (h *Home) Rules() home.Collection[Rule] {
	at := func(method string, id ...string) call {
		return call{method: method, path: append([]string{"rules"}, id...), scope: "w:rules:*", inLocation: true}
	}
	return home.Collection[Rule]{
		Kind: "rule", Turns: &h.turns,
		List: func(ctx context.Context, freshness client.Freshness) ([]Rule, error) {
			return list(ctx, h, call{path: []string{"rules"}, scope: "r:rules:*", inLocation: true}, freshness, nil, func(r Rule) Rule { return r })
		},
		Insert: func(ctx context.Context, r Rule) (string, error) {
			reply, err := h.write(ctx, at(http.MethodPost), r.body())
			return reply.ID, err
		},
		Replace: func(ctx context.Context, current, r Rule) error {
			return h.send(ctx, at(http.MethodPut, current.ID), r.body())
		},
		Remove: func(ctx context.Context, r Rule) error { return h.send(ctx, at(http.MethodDelete, r.ID), nil) },
	}
}

func (r Rule) body() map[string]any {
	body := map[string]any{"name": r.Name, "actions": r.Actions}
	if r.TimeZoneID != "" {
		body["timeZoneId"] = r.TimeZoneID
	}
	return body
}
