// Package smartthings is a location on today's SmartThings API.
package smartthings

import (
	"context"
	"net/http"
	"net/url"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
	"terraform-provider-smartthings/internal/home"
)

// Home is one location. There must be only one for each, since it orders changes.
type Home struct {
	api   *client.Installation
	turns home.Turns
}

var _ home.Home = (*Home)(nil)

// New returns the location that api was resolved to.
func New(api *client.Installation) *Home { return &Home{api: api} }

// call describes a request before its path is escaped.
type call struct {
	method string
	path   []string
	scope  string
	// inLocation adds the location's id to the query.
	inLocation bool
}

func (h *Home) request(c call) (client.Request, error) {
	path, err := client.JoinPath(c.path...) // It refuses an empty id: DELETE /rules would remove every rule.
	request := client.Request{Method: c.method, Path: path, Query: url.Values{}, Scope: c.scope, Role: client.Write}
	if c.method == http.MethodGet {
		request.Role = client.Read
	}
	if c.inLocation {
		request.Query.Set("locationId", h.api.LocationID)
	}
	return request, err
}

// located is a path under the location.
func (h *Home) located(path ...string) []string {
	return append([]string{"locations", h.api.LocationID}, path...)
}

// list reads every page, and converts each item. adjust may be nil.
func list[Item, T any](ctx context.Context, h *Home, c call, freshness client.Freshness, adjust func(*client.Request), convert func(Item) T) ([]T, error) {
	c.method = http.MethodGet
	request, err := h.request(c)
	if err != nil {
		return nil, err
	}
	if request.Freshness = freshness; adjust != nil {
		adjust(&request)
	}
	items, err := client.Items[Item](ctx, h.api, request)
	converted := make([]T, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted, err
}

func get[T any](ctx context.Context, h *Home, c call, freshness client.Freshness) (T, error) {
	c.method = http.MethodGet
	request, err := h.request(c)
	if err != nil {
		var none T
		return none, err
	}
	request.Freshness = freshness
	return client.Get[T](ctx, h.api, request)
}

// written holds what is used of the reply to any write.
type written struct {
	ID, RoomID, DeviceID string
	Results              []struct{ Status string }
}

// write sends body, which may be nil. A reply that cannot be decoded is no
// error: the read that follows decides.
func (h *Home) write(ctx context.Context, c call, body map[string]any) (written, error) {
	request, err := h.request(c)
	if err != nil {
		return written{}, err
	}
	if body != nil {
		request.SetJSON(document.Encode(body))
	}
	reply, err := h.api.Do(ctx, request)
	if err != nil {
		return written{}, err
	}
	result, _ := client.Unmarshal[written](reply)
	return result, nil
}

// send is a write whose reply does not matter.
func (h *Home) send(ctx context.Context, c call, body map[string]any) error {
	_, err := h.write(ctx, c, body)
	return err
}
