package places_test

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
)

func TestEachResourceAppliesDriftsImportsAndDestroys(t *testing.T) { acctest.RunLives(t, lives) }

var lives = []acctest.Life{
	{
		Name: "room", Platforms: acctest.Platforms, Arguments: `name = "Den"`, Applied: "Den", Destroyed: "Kitchen",
		Look: func(h *simulator.Home) string {
			return acctest.LastOf(h.Rooms, func(r *simulator.Room) string { return r.Name })
		},
		Meddle: func(h *simulator.Home) { h.Room("Den").Name = "Gym" },
		Drift:  acctest.ChangesOnly{Argument: "name", Description: `the value is "Gym", wanted "Den"`},
	},
	{
		Name: "current_mode", Platforms: acctest.Platforms, Arguments: `mode = "Away"`, Applied: "Away",
		Look:   func(h *simulator.Home) string { return h.Mode(h.ModeID).Label },
		Meddle: func(h *simulator.Home) { h.ModeID = h.Mode("Night").ID },
		Drift:  acctest.ChangesOnly{Argument: "mode", Description: `the value is "Night", wanted "Away"`},
	},
	{
		Name: "mode", Platforms: []string{"smartthings"}, Arguments: `label = "Holiday"`, Applied: "Holiday", Destroyed: "Night",
		Look: func(h *simulator.Home) string {
			return acctest.LastOf(h.Modes, func(m *simulator.Mode) string { return m.Label })
		},
		Meddle: func(h *simulator.Home) { h.Mode("Holiday").Label = "Trip" },
		Drift:  acctest.ChangesOnly{Argument: "label", Description: `the value is "Trip", wanted "Holiday"`},
	},
	{
		Name: "hub_variable", Platforms: []string{"hubitat"}, Arguments: "name = \"Night level\"\nvalue = 30", Applied: "30",
		Look:   func(h *simulator.Home) string { return fmt.Sprint(h.Variables["Night level"]) },
		Meddle: func(h *simulator.Home) { h.Variables["Night level"] = 5 },
		Drift:  acctest.ChangesOnly{Argument: "value", Description: `the value is "5", wanted "30"`},
	},
}

func TestAHubTooOldForRoomsStillHasALocationAndDevices(t *testing.T) {
	acctest.NewWorld(t, acctest.Routes{
		"GET /modes":       func(*http.Request) (int, any) { return 200, []object{{"id": 1, "name": "Day", "active": true}} },
		"GET /devices/all": func(*http.Request) (int, any) { return 200, []object{{"id": "3", "name": "Plug", "label": nil}} },
	}.On("hubitat")).Run(step{
		Config: `data "smartthings_location" "it" {}` + "\n" + `data "smartthings_device" "it" { label = "plug" }`,
		Check:  all(acctest.Lacks("data.smartthings_location.it", "rooms"), has("data.smartthings_device.it", "id", "3")),
	})
}
