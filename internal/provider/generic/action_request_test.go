package generic_test

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestAnActionIsAWriteThroughTheProtocol(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "hubitat"})
	p := w.Plugin()
	invoke := func() (events string) {
		config := p.Encode(p.Schemas.ActionSchemas["smartthings_request"].Schema.ValueType(), `{"path":"/hsm/armAway","select":".hsm"}`)
		stream, err := p.InvokeAction(t.Context(), &tfprotov6.InvokeActionRequest{ActionType: "smartthings_request", Config: config})
		testbed.Must(t, err)
		for event := range stream.Events {
			switch event := event.Type.(type) {
			case tfprotov6.ProgressInvokeActionEventType:
				events += event.Message
			case tfprotov6.CompletedInvokeActionEventType:
				for _, d := range event.Diagnostics {
					events += d.Detail
				}
			}
		}
		return events
	}
	testbed.Equal(t, "events", invoke(), `The app answered 200: "armingAway"`)
	w.SetFaults(testbed.Strike("GET /hsm", simulator.ErrorAfter, 0))
	testbed.Says(t, invoke(), "502", "may have run")
	testbed.Equal(t, "calls", testbed.Count(w.Calls(), "GET /hsm"), 2)
}

func TestAnActionRunsAScene(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "smartthings"})
	w.Do(func(h *simulator.Home) { h.Scenes[0].ID = "night" })
	w.Needs("1.14")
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
