package provider

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/document"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

var bothPlatforms = []string{"smartthings", "hubitat"}

// typedCase is the life of one typed resource. Its arguments may use $HALL and $KITCHEN.
type typedCase struct {
	name, arguments string
	platforms       []string
	look            func(*simulator.Home) string
	meddle          func(*simulator.Home)
	// drift is how the plan shows the meddling.
	drift changesOnly
	// An empty destroyed means that destroy changes nothing.
	applied, destroyed string
	notImported        []string
}

func lastOf[T any](items []*T, describe func(*T) string) string {
	if len(items) == 0 {
		return "none"
	}
	return describe(items[len(items)-1])
}

var typedCases = []typedCase{
	{
		name: "room", platforms: bothPlatforms, arguments: `name = "Den"`, applied: "Den", destroyed: "Kitchen",
		look: func(h *simulator.Home) string {
			return lastOf(h.Rooms, func(r *simulator.Room) string { return r.Name })
		},
		meddle: func(h *simulator.Home) { h.Room("Den").Name = "Gym" },
		drift:  changesOnly{argument: "name", description: `the value is "Gym", wanted "Den"`},
	},
	{
		name: "device_state", platforms: bothPlatforms, applied: "on 99",
		arguments: "device_id = \"$HALL\"\nattributes = { switch = \"on\", level = 100 }", notImported: []string{"attributes.level"},
		look: func(h *simulator.Home) string {
			return fmt.Sprint(h.Device("Hall").Attributes["switch"], " ", h.Device("Hall").Attributes["level"])
		},
		meddle: func(h *simulator.Home) { h.Device("Hall").Attributes["switch"] = "off" },
		drift:  changesOnly{argument: "attributes", description: `switch is "off", wanted "on"`},
	},
	{
		name: "device_settings", platforms: bothPlatforms, applied: "Landing 2",
		arguments: "device_id = \"$HALL\"\nlabel = \"Landing\"\nroom_id = \"$KITCHEN\"",
		look: func(h *simulator.Home) string {
			return fmt.Sprint(h.Devices[1].Label, " ", len(h.Room("Kitchen").DeviceIDs))
		},
		meddle: func(h *simulator.Home) { h.Devices[1].Label = "Stairs"; h.Move(h.Devices[1].ID, nil) },
		drift:  changesOnly{argument: "label", description: `the value is "Stairs", wanted "Landing"`},
	},
	{
		name: "current_mode", platforms: bothPlatforms, arguments: `mode = "Away"`, applied: "Away",
		look:   func(h *simulator.Home) string { return h.Mode(h.ModeID).Label },
		meddle: func(h *simulator.Home) { h.ModeID = h.Mode("Night").ID },
		drift:  changesOnly{argument: "mode", description: `the value is "Night", wanted "Away"`},
	},
	{
		name: "mode", platforms: []string{"smartthings"}, arguments: `label = "Holiday"`, applied: "Holiday", destroyed: "Night",
		look: func(h *simulator.Home) string {
			return lastOf(h.Modes, func(m *simulator.Mode) string { return m.Label })
		},
		meddle: func(h *simulator.Home) { h.Mode("Holiday").Label = "Trip" },
		drift:  changesOnly{argument: "label", description: `the value is "Trip", wanted "Holiday"`},
	},
	{
		name: "virtual_device", platforms: []string{"smartthings"}, applied: "Guests", destroyed: "Back Window", notImported: []string{"prototype"},
		arguments: "name = \"Guests\"\nprototype = \"VIRTUAL_SWITCH\"\nroom_id = \"$KITCHEN\"",
		look: func(h *simulator.Home) string {
			return lastOf(h.Devices, func(d *simulator.Device) string { return d.Label })
		},
		meddle: func(h *simulator.Home) { h.Device("Guests").Label = "Ghosts" },
		drift:  changesOnly{argument: "name", description: `the value is "Ghosts", wanted "Guests"`},
	},
	{
		name: "rule", platforms: []string{"smartthings"}, applied: "on", destroyed: "none", notImported: []string{"actions"},
		arguments: `name = "Hall"
			time_zone_id = "Europe/Oslo"
			actions = [{ if = {
			  equals = { left = { integer = 1 }, right = { integer = 1 } }
			  then   = [{ command = { devices = [upper("$HALL")], commands = [{ capability = "switch", command = "on" }] } }]
			} }]`,
		look: func(h *simulator.Home) string {
			return lastOf(h.Rules, func(r *simulator.Rule) string { return fmt.Sprint(ruleCommand(r)["command"]) })
		},
		meddle: func(h *simulator.Home) { ruleCommand(h.Rules[0])["command"] = "off" },
		drift:  changesOnly{argument: "actions", description: `[0].if.then[0].command.commands[0].command is "off", wanted "on"`},
	},
	{
		name: "hub_variable", platforms: []string{"hubitat"}, arguments: "name = \"Night level\"\nvalue = 30", applied: "30",
		look:   func(h *simulator.Home) string { return fmt.Sprint(h.Variables["Night level"]) },
		meddle: func(h *simulator.Home) { h.Variables["Night level"] = 5 },
		drift:  changesOnly{argument: "value", description: `the value is "5", wanted "30"`},
	},
}

func ruleCommand(rule *simulator.Rule) object {
	first := func(list any) any { return list.([]any)[0] }
	then := document.Field(document.Field(first(rule.Body["actions"]), "if"), "then")
	return first(document.Field(document.Field(first(then), "command"), "commands")).(object)
}

// withIDs fills in the ids of the simulated home.
func (w *world) withIDs(config string) string {
	w.Do(func(h *simulator.Home) {
		config = strings.NewReplacer("$HALL", h.Devices[1].ID, "$KITCHEN", h.Rooms[0].ID, "$THERMOSTAT", h.Devices[3].ID).Replace(config)
	})
	return config
}

func typed(name, arguments string) string {
	return fmt.Sprintf("resource \"smartthings_%s\" \"it\" {\n%s\n}\n", name, arguments)
}

func TestEachTypedResourceAppliesDriftsImportsAndDestroys(t *testing.T) {
	t.Parallel()
	for _, c := range typedCases {
		for _, platform := range c.platforms {
			t.Run(c.name+" on "+platform, func(t *testing.T) {
				w := newWorld(t, simulator.Options{Platform: platform, Lag: shortLag})
				address, config := "smartthings_"+c.name+".it", w.withIDs(typed(c.name, c.arguments))
				shows := func(want string) resource.TestCheckFunc {
					return w.check(func(h *simulator.Home) { testbed.Equal(t, "the home", c.look(h), want) })
				}
				drift := changesOnly{address, c.drift.argument, c.drift.description}
				w.runCase(resource.TestCase{CheckDestroy: shows(cmp.Or(c.destroyed, c.applied)), Steps: []step{
					{Config: config, Check: shows(c.applied)},
					{PreConfig: w.byHand(c.meddle), Config: config, ConfigPlanChecks: plans(address, plancheck.ResourceActionUpdate, drift), Check: shows(c.applied)},
					{ResourceName: address, ImportState: true, ImportStateVerify: true, ImportStateVerifyIgnore: c.notImported},
				}})
			})
		}
	}
}

func TestTypedDataSourcesAgreeOnBothPlatforms(t *testing.T) {
	t.Parallel()
	for _, platform := range bothPlatforms {
		t.Run(platform, func(t *testing.T) {
			w := newWorld(t, simulator.Options{Platform: platform})
			const location, locks, kitchen = "data.smartthings_location.this", "data.smartthings_devices.locks", "data.smartthings_devices.kitchen"
			config := example(t, "data-sources/smartthings_location/data-source.tf") + example(t, "data-sources/smartthings_devices/data-source.tf") +
				example(t, "data-sources/smartthings_device/data-source.tf") + w.withIDs(`
				data "smartthings_device" "hall" { id = "$HALL" }
				data "smartthings_devices" "kitchen" { room = "KITCHEN" }
				`)
			checks := []resource.TestCheckFunc{
				has(location, "current_mode", "Home"), has(location, "modes.%", "3"), resource.TestCheckOutput("kitchen_id", w.withIDs("$KITCHEN")),
				has(locks, "devices.#", "1"), has(locks, "devices.0.attributes.lock", "unlocked"), has(locks, "devices.0.capabilities.#", "3"),
				resource.TestCheckNoResourceAttr(locks, "devices.0.attributes.lockCodes"), resource.TestCheckNoResourceAttr(locks, "devices.0.room_id"),
				has(kitchen, "devices.#", "1"), has(kitchen, "devices.0.room_id", w.withIDs("$KITCHEN")), has("data.smartthings_device.hall", "label", "Hall"),
				has("data.smartthings_device.thermostat", "attributes.supportedThermostatModes", `["off","heat","cool","auto"]`),
			}
			if platform == "smartthings" {
				config += example(t, "data-sources/smartthings_scenes/data-source.tf")
				checks = append(checks, has("data.smartthings_scenes.all", "scenes.0.name", "Good Morning"), has(location, "name", "Home"))
			}
			w.run(step{Config: config, Check: all(checks...)})
		})
	}
}

func TestAHubTooOldForRoomsStillHasALocationAndDevices(t *testing.T) {
	newWorld(t, routes{
		"GET /modes":       func(*http.Request) (int, any) { return 200, []object{{"id": 1, "name": "Day", "active": true}} },
		"GET /devices/all": func(*http.Request) (int, any) { return 200, []object{{"id": "3", "name": "Plug", "label": nil}} },
	}.on("hubitat")).run(step{
		Config: `data "smartthings_location" "it" {}` + "\n" + `data "smartthings_device" "it" { label = "plug" }`,
		Check:  all(has("data.smartthings_location.it", "rooms.%", "0"), has("data.smartthings_device.it", "id", "3")),
	})
}

func TestWhatCannotBeSetFailsAtPlanWithTheChoices(t *testing.T) {
	w := newWorld(t, simulator.Options{Platform: "hubitat"})
	refused := func(config string, phrases ...string) step {
		return step{Config: w.withIDs(config), PlanOnly: true, ExpectError: saying(phrases...)}
	}
	state := func(device, attributes string) string {
		return typed("device_state", "device_id = \""+device+"\"\nattributes = "+attributes)
	}
	w.run(
		refused(state("$HALL", `{ temperature = 20 }`), `"temperature" cannot be set`, "switch, level"),
		refused(state("$HALL", `{ level = 101 }`), "from 0 to 100"),
		refused(state("$HALL", `{ lock = "locked" }`), `"Hall"`, "no lock", "switch, level"),
		refused(state("$THERMOSTAT", `{ thermostatMode = "eco" }`), `"off", "heat", "cool", "auto"`),
		refused(typed("hub_variable", "name = \"a\"\nvalue = \"\""), "another call"),
		refused(typed("mode", `label = "a"`), `only on platform "smartthings"`),
		refused(`data "smartthings_scenes" "it" {}`, `only on platform "smartthings"`),
	)
}

func TestAVirtualDeviceNeverTakesOverAPhysicalOne(t *testing.T) {
	w := newWorld(t, simulator.Options{Platform: "smartthings"})
	config := typed("virtual_device", "name = \"Guests\"\nprototype = \"VIRTUAL_DIMMER_SWITCH\"") +
		typed("device_state", "device_id = smartthings_virtual_device.it.id\nattributes = { switch = \"on\" }")
	virtual := func(is bool) func() { return w.byHand(func(h *simulator.Home) { h.Device("Guests").Virtual = is }) }
	w.run(
		step{Config: typed("virtual_device", `name = "Guests"`), ExpectError: saying("needs a prototype")},
		step{Config: config + w.withIDs("import {\nto = smartthings_virtual_device.it\nid = \"Home/$HALL\"\n}"), ExpectError: saying(`"Hall" is not a virtual device`)},
		step{Config: config},
		step{PreConfig: virtual(false), Config: config, Destroy: true, ExpectError: saying("not a virtual device")},
		step{PreConfig: virtual(true), Config: config, Check: w.saw("DELETE", 0)},
	)
}

func TestARuleIsSentWhenSomethingIsRemovedAndNotWhenItIsImported(t *testing.T) {
	w := newWorld(t, simulator.Options{Platform: "smartthings"})
	w.Do(func(h *simulator.Home) {
		for _, id := range []string{"r1", "r2"} {
			condition := object{"or": []any{}, "then": []any{1}, "else": []any{2}, "added": 3}
			h.Rules = append(h.Rules, &simulator.Rule{ID: id, Owner: "user", Body: object{"name": "R", "actions": []any{object{"if": condition}}}})
		}
	})
	rule := func(id, condition string) string {
		return fmt.Sprintf(`
			resource "smartthings_rule" %[1]q {
			  name    = "R"
			  actions = [{ if = %[2]s }]
			}
			import {
			  to = smartthings_rule.%[1]s
			  id = %[1]q
			}`, id, condition)
	}
	const whole, withoutElse = `{ then = [1], else = [2] }`, `{ then = [1] }`
	w.run(
		step{Config: rule("r1", whole) + rule("r2", withoutElse), Check: all(w.saw("PUT /rules/r1", 0), w.saw("PUT /rules/r2", 1))},
		step{Config: rule("r1", withoutElse) + rule("r2", withoutElse), Check: w.saw("PUT /rules/r1?locationId=", 1)},
	)
	testbed.Equal(t, "deletes of every rule", testbed.Count(w.Calls(), "DELETE /rules?"), 0)
}

func TestAnImportedDeviceIsNeitherCommandedNorReplaced(t *testing.T) {
	w := newWorld(t, simulator.Options{Platform: "smartthings"})
	var guests string
	w.Do(func(h *simulator.Home) {
		virtual := h.AddDevice("Guests", "switch")
		guests, virtual.Virtual, h.Device("Hall").Attributes["level"] = virtual.ID, true, 99.0
	})
	config := func(prototype string) string {
		return w.withIDs(typed("device_state", "device_id = \"$HALL\"\nattributes = { level = 100 }") +
			typed("device_settings", "device_id = \"$HALL\"\nlabel = \"Hall\"") +
			typed("virtual_device", fmt.Sprintf("name = \"Guests\"\nprototype = %q", prototype)))
	}
	imports := w.withIDs("import {\nto = smartthings_device_state.it\nid = \"$HALL\"\n}\n") +
		fmt.Sprintf("import {\nto = smartthings_virtual_device.it\nid = %q\n}\n", guests)
	w.run(
		step{Config: config("VIRTUAL_SWITCH") + imports, Check: all(w.saw("POST", 0), w.saw("PUT", 0), w.saw("DELETE", 0))},
		step{Config: config("VIRTUAL_LOCK"), ConfigPlanChecks: plans("smartthings_virtual_device.it", plancheck.ResourceActionReplace)},
	)
}
