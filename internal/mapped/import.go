package mapped

import (
	"context"
	"maps"
	"slices"
	"strings"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
)

// Survey reads a newly imported object, and fills in what a configuration for
// it would say: Body from the reply and, if guessID is set, IDFrom from the
// key that holds its id.
func (o *Object) Survey(ctx context.Context, guessID bool) (found bool, err error) {
	if o.Read.Skip {
		return true, nil
	}
	value, err := o.readOrGone(ctx, client.SinceLastWrite)
	if err != nil || value == nil {
		return false, err
	}
	o.show(value)
	fields, isObject := o.Output.(map[string]any)
	if !isObject {
		return true, nil
	}
	body := maps.Clone(fields)
	for _, key := range append([]string{"id"}, slices.Sorted(maps.Keys(fields))...) {
		if o.IsMember() && document.Text(fields[key]) == o.ID && strings.HasSuffix(strings.ToLower(key), "id") {
			if delete(body, key); guessID && key != "id" {
				o.IDFrom = ".[" + document.Encode(key) + "]"
			}
			break
		}
	}
	if !o.Sensitive && len(body) > 0 {
		o.Body = body
		o.observe(value)
	}
	return true, nil
}
