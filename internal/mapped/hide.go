package mapped

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
)

// show makes value the output, without tokens or write-only values.
func (o *Object) show(value any) {
	o.Output = redact(o.App, o.withoutWriteOnly(value))
}

// withoutWriteOnly drops the write-only keys wherever a reply has them, and
// any other key under which it echoes their values. Both are remembered.
func (o *Object) withoutWriteOnly(value any) any {
	if o.WriteOnly != nil {
		o.hideWriteOnlyKeys()
		secrets := secretsIn(o.WriteOnly)
		document.Walk(value, func(keys []string, leaf any) {
			if text := document.Text(leaf); isData(leaf) && secrets.Hide(text) != text && !o.isPublic(text) {
				o.hideAt(keys)
			}
		})
	}
	if len(o.Hidden) == 0 {
		return value
	}
	if slices.ContainsFunc(o.Hidden, func(keys []string) bool { return len(keys) == 0 }) {
		if _, isObject := value.(map[string]any); !isObject {
			return nil // The secret is the reply itself, with no key to drop.
		}
	}
	return document.Prune(value, o.isHidden)
}

func (o *Object) hideWriteOnlyKeys() {
	document.Walk(o.WriteOnly, func(keys []string, _ any) {
		if len(keys) > 0 {
			o.hideAt(keys)
		}
	})
}

func (o *Object) hideAt(keys []string) {
	if !slices.ContainsFunc(o.Hidden, func(known []string) bool { return slices.Equal(known, keys) }) {
		o.Hidden = append(o.Hidden, slices.Clone(keys))
	}
}

// isHidden matches on the last keys, since a reply may wrap what was written.
func (o *Object) isHidden(keys []string, _ any) bool {
	return slices.ContainsFunc(o.Hidden, func(hidden []string) bool {
		return len(hidden) > 0 && len(hidden) <= len(keys) && slices.Equal(hidden, keys[len(keys)-len(hidden):])
	})
}

// isPublic reports whether state holds this text in any case, as when an id
// happens to contain the digits of a PIN.
func (o *Object) isPublic(text string) bool {
	public := text == o.ID
	document.Walk(o.Wanted(), func(_ []string, leaf any) { public = public || document.Text(leaf) == text })
	return public
}

// mask returns what removes the object's secrets from the server's words about a call.
func (o *Object) mask(call Call) func(string) string {
	secrets := secretsIn(o.WriteOnly)
	if o.Sensitive {
		secrets = secretsIn([]any{o.WriteOnly, o.Wanted(), call.Body})
		secrets.Add(slices.Collect(maps.Values(overlay(call.Query, call.Form)))...)
		secrets.Add(strings.Split(strings.TrimPrefix(call.Path, "/"), "/")[1:]...)
	}
	return func(text string) string {
		if len(o.Hidden) > 0 {
			if value, _ := document.Parse(text); document.IsContainer(value) {
				text = document.Encode(document.Prune(value, o.isHidden))
			}
		}
		return secrets.Hide(text)
	}
}

func secretsIn(value any) *client.Secrets {
	secrets := new(client.Secrets)
	document.Walk(value, func(_ []string, leaf any) {
		if isData(leaf) {
			secrets.Add(document.Text(leaf))
		}
	})
	return secrets
}

// isData is false for null, true and false, which give nothing away.
func isData(leaf any) bool {
	switch leaf.(type) {
	case string, json.Number:
		return true
	}
	return false
}
