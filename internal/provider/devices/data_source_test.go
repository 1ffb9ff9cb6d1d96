package devices_test

import (
	"net/http"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestADeviceHasItsHealthUnitsAndComponents(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "smartthings"})
	w.Do(func(h *simulator.Home) { h.Device("Porch").StatusError = http.StatusForbidden })
	has := func(name, key, value string) acctest.Check {
		return acctest.Has("data.smartthings_"+name, key, value)
	}
	w.Run(step{
		Config: `
			data "smartthings_device" "fridge" { label = "Fridge" }
			data "smartthings_device" "tap" { label = "Garden Tap" }
			data "smartthings_device" "porch" { label = "Porch" }
			data "smartthings_device" "bare" {
			  label           = "Hall"
			  only_attributes = []
			}
			data "smartthings_devices" "cold" {
			  capability      = "refrigeration"
			  only_attributes = ["temperatureMeasurement.temperature", "rapidCooling"]
			}`,
		Check: all(
			has("device.fridge", "online", "true"),
			has("device.fridge", "components.freezer.attributes.coolingSetpoint", "-18"),
			has("device.fridge", "components.freezer.units.coolingSetpoint", "C"),
			has("device.fridge", "components.freezer.capabilities.0", "thermostatCoolingSetpoint"),
			has("device.fridge", "components.main.attributes.rapidCooling", "off"),
			has("device.tap", "online", "false"),
			has("device.tap", "units.battery", "%"),
			acctest.Lacks("data.smartthings_device.porch", "attributes"),
			has("device.porch", "components.main.capabilities.0", "switch"),
			acctest.Lacks("data.smartthings_device.bare", "attributes"),
			has("devices.cold", "devices.0.attributes.%", "1"),
			has("devices.cold", "devices.0.components.cooler.attributes.%", "1"),
			has("devices.cold", "devices.0.components.cooler.attributes.temperatureMeasurement.temperature", "4"),
		),
	})
}

// read returns a data source's state and its diagnostics as text.
func read(w *acctest.World, name, config string) (state, said string) {
	p := w.Plugin()
	of := p.Schemas.DataSourceSchemas[name].ValueType()
	reply, err := p.ReadDataSource(w.T.Context(), &tfprotov6.ReadDataSourceRequest{TypeName: name, Config: p.Encode(of, config)})
	testbed.Must(w.T, err)
	return p.Decode(of, reply.State), acctest.Say(reply.Diagnostics)
}

func TestALookUpWarnsOfWhatItCouldNotFind(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "smartthings"})
	w.Do(func(h *simulator.Home) { h.Device("Porch").StatusError = http.StatusForbidden })
	for config, words := range map[string][]string{
		`{"capability": "switch"}`:                            {`WARNING Device "Porch" is listed without attributes`, "403"},
		`{"capability": "motion"}`:                            {"WARNING", "did you mean motionSensor"},
		`{"capability": "lock", "room": "Kitchen"}`:           {"WARNING", `No device in room "Kitchen"`},
		`{"capability": "lock", "only_attributes": ["lokc"]}`: {"WARNING", "did you mean lock"},
	} {
		_, said := read(w, "smartthings_devices", config)
		testbed.Says(t, said, words...)
		testbed.Hides(t, said, "ERROR")
	}
}

func TestAHubsDeviceHasNoStrayKeysOrCredentials(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "hubitat"})
	w.Do(func(h *simulator.Home) {
		h.Device("Porch").Attributes["stream"] = "rtsp://admin:hunter2@camera.test/live"
	})
	state, said := read(w, "smartthings_device", `{"label": "Porch"}`)
	testbed.Equal(t, "diagnostics", said, "")
	testbed.Says(t, state, "rtsp://camera.test/live", `"online":tftypes.Bool<null>`)
	testbed.Hides(t, state, "hunter2", "dataType")
}
