package home

import (
	"context"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
)

// Room is a room of the location.
type Room struct{ ID, Name string }

// Differences implements Member.
func (r Room) Differences(got Room) []document.Difference { return Differ("name", r.Name, got.Name) }

// Names implements Named.
func (r Room) Names() (id, name string) { return r.ID, r.Name }

// FindRoom finds a room by name or id.
func FindRoom(ctx context.Context, h Home, nameOrID string) (Room, error) {
	rooms, err := h.Rooms().List(ctx, client.SinceLastWrite)
	if err != nil {
		return Room{}, err
	}
	return pick("room", rooms, nameOrID)
}
