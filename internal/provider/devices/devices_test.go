package devices_test

import (
	"fmt"
	"testing"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
)

func TestEachResourceAppliesDriftsImportsAndDestroys(t *testing.T) { acctest.RunLives(t, lives) }

var lives = []acctest.Life{
	{
		Name: "device_state", Platforms: acctest.Platforms, Applied: "on 99",
		Arguments: "device_id = \"$HALL\"\nattributes = { switch = \"on\", level = 100 }", NotImported: []string{"attributes.level"},
		Look: func(h *simulator.Home) string {
			return fmt.Sprint(h.Device("Hall").Attributes["switch"], " ", h.Device("Hall").Attributes["level"])
		},
		Meddle: func(h *simulator.Home) { h.Device("Hall").Attributes["switch"] = "off" },
		Drift:  acctest.ChangesOnly{Argument: "attributes", Description: `switch is "off", wanted "on"`},
	},
	{
		Name: "device_settings", Platforms: acctest.Platforms, Applied: "Landing 2",
		Arguments: "device_id = \"$HALL\"\nlabel = \"Landing\"\nroom_id = \"$KITCHEN\"",
		Look: func(h *simulator.Home) string {
			return fmt.Sprint(h.Devices[1].Label, " ", len(h.Room("Kitchen").DeviceIDs))
		},
		Meddle: func(h *simulator.Home) { h.Devices[1].Label = "Stairs"; h.Move(h.Devices[1].ID, nil) },
		Drift:  acctest.ChangesOnly{Argument: "label", Description: `the value is "Stairs", wanted "Landing"`},
	},
	{
		Name: "virtual_device", Platforms: []string{"smartthings"}, Applied: "Guests", Destroyed: "Fridge", NotImported: []string{"prototype"},
		Arguments: "name = \"Guests\"\nprototype = \"VIRTUAL_SWITCH\"\nroom_id = \"$KITCHEN\"",
		Look: func(h *simulator.Home) string {
			return acctest.LastOf(h.Devices, func(d *simulator.Device) string { return d.Label })
		},
		Meddle: func(h *simulator.Home) { h.Device("Guests").Label = "Ghosts" },
		Drift:  acctest.ChangesOnly{Argument: "name", Description: `the value is "Ghosts", wanted "Guests"`},
	},
}

func TestAVirtualDeviceNeverTakesOverAPhysicalOne(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "smartthings"})
	config := acctest.Typed("virtual_device", "name = \"Guests\"\nprototype = \"VIRTUAL_DIMMER_SWITCH\"") +
		acctest.Typed("device_state", "device_id = smartthings_virtual_device.it.id\nattributes = { switch = \"on\" }")
	virtual := func(is bool) func() { return w.ByHand(func(h *simulator.Home) { h.Device("Guests").Virtual = is }) }
	w.Run(
		step{Config: acctest.Typed("virtual_device", `name = "Guests"`), ExpectError: acctest.Saying("needs a prototype")},
		step{Config: config + w.WithIDs("import {\nto = smartthings_virtual_device.it\nid = \"Home/$HALL\"\n}"), ExpectError: acctest.Saying(`"Hall" is not a virtual device`)},
		step{Config: config},
		step{PreConfig: virtual(false), Config: config, Destroy: true, ExpectError: acctest.Saying("not a virtual device")},
		step{PreConfig: virtual(true), Config: config, Check: w.Saw("DELETE", 0)},
	)
}

func TestAnImportedDeviceIsNeitherCommandedNorReplaced(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "smartthings"})
	var guests string
	w.Do(func(h *simulator.Home) {
		virtual := h.AddDevice("Guests", "switch")
		guests, virtual.Virtual, h.Device("Hall").Attributes["level"] = virtual.ID, true, 99.0
	})
	config := func(prototype string) string {
		return w.WithIDs(acctest.Typed("device_state", "device_id = \"$HALL\"\nattributes = { level = 100 }") +
			acctest.Typed("device_settings", "device_id = \"$HALL\"\nlabel = \"Hall\"") +
			acctest.Typed("virtual_device", fmt.Sprintf("name = \"Guests\"\nprototype = %q", prototype)))
	}
	imports := w.WithIDs("import {\nto = smartthings_device_state.it\nid = \"$HALL\"\n}\n") +
		fmt.Sprintf("import {\nto = smartthings_virtual_device.it\nid = %q\n}\n", guests)
	w.Run(
		step{Config: config("VIRTUAL_SWITCH") + imports, Check: all(w.Saw("POST", 0), w.Saw("PUT", 0), w.Saw("DELETE", 0))},
		step{Config: config("VIRTUAL_LOCK"), Does: actions{"smartthings_virtual_device.it": "replace"}},
	)
}
