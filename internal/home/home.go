// Package home is the rooms, devices and modes of one location, whatever the
// platform. Each package beneath it speaks one platform's API; this one holds
// what they share: which command sets an attribute, and when a write has shown.
package home

import (
	"context"
	"errors"

	"terraform-provider-smartthings/internal/client"
)

// Home is what both platforms can do. Its writes return once they are
// accepted; the functions of this package wait for them to show.
type Home interface {
	// Devices lists the devices, with their status if the platform includes it.
	Devices(ctx context.Context, freshness client.Freshness) ([]Device, error)
	// Status reads one device.
	Status(ctx context.Context, deviceID string, freshness client.Freshness) (Status, error)
	// Send gives a device commands, in order and once each.
	Send(ctx context.Context, deviceID, component string, commands []Command) error
	// Place changes a device's label, its room or both.
	Place(ctx context.Context, device Device, to Placement) error

	Rooms() Collection[Room]

	Modes(ctx context.Context, freshness client.Freshness) ([]Mode, error)
	CurrentMode(ctx context.Context, freshness client.Freshness) (Mode, error)
	SetMode(ctx context.Context, modeID string) error
}

// ErrNotFound reports that the location has no such thing.
var ErrNotFound = errors.New("not found")
