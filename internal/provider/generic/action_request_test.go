package generic_test

import (
	"testing"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestAnActionIsAWriteThroughTheProtocol(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "hubitat"})
	p := w.Plugin()
	invoke := func() string { return p.InvokeAndSay("smartthings_request", `{"path":"/hsm/armAway","select":".hsm"}`) }
	testbed.Equal(t, "events", invoke(), `The app answered 200: "armingAway"`)
	w.SetFaults(testbed.Strike("GET /hsm", simulator.ErrorAfter, 0))
	testbed.Says(t, invoke(), "502", "may have run")
	testbed.Equal(t, "calls", testbed.Count(w.Calls(), "GET /hsm"), 2)
}

func TestAnActionRunsAScene(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "smartthings"})
	w.Do(func(h *simulator.Home) { h.Scenes[0].ID = "night" })
	acctest.Needs(t, "1.14")
	w.Run(step{
		Variables: object{"scene_id": "night"},
		Config: acctest.Example(t, "actions/smartthings_request/action.tf") + `
			resource "terraform_data" "bedtime" {
			  lifecycle {
			    action_trigger {
			      events  = [after_create]
			      actions = [action.smartthings_request.good_night]
			    }
			  }
			}`,
		Check: w.Saw("POST /scenes/night/execute", 1),
	})
}
