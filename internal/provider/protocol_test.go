package provider

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/hashicorp/terraform-plugin-testing/config"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/tfversion"

	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

// Identity and actions need a newer Terraform than every machine has, so they
// are tested through the plugin protocol as well.

type plugin struct {
	frameworkServer
	t       *testing.T
	schemas *tfprotov6.GetProviderSchemaResponse
}

func (w *world) plugin() plugin {
	server, _ := w.server()
	schemas, err := server.GetProviderSchema(w.t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	testbed.Must(w.t, err)
	p := plugin{server.(frameworkServer), w.t, schemas}
	configured, err := p.ConfigureProvider(w.t.Context(), &tfprotov6.ConfigureProviderRequest{Config: p.encode(schemas.Provider.ValueType(), `{}`)})
	testbed.Must(w.t, err)
	p.succeeds(configured.Diagnostics)
	return p
}

func (p plugin) encode(of tftypes.Type, json string) *tfprotov6.DynamicValue {
	value, err := tfprotov6.RawState{JSON: []byte(json)}.Unmarshal(of)
	testbed.Must(p.t, err)
	encoded, err := tfprotov6.NewDynamicValue(of, value)
	testbed.Must(p.t, err)
	return &encoded
}

func (p plugin) decode(of tftypes.Type, encoded *tfprotov6.DynamicValue) string {
	value, err := encoded.Unmarshal(of)
	testbed.Must(p.t, err)
	return value.String()
}

func (p plugin) succeeds(diagnostics []*tfprotov6.Diagnostic) {
	p.t.Helper()
	for _, d := range diagnostics {
		p.t.Fatal(d.Summary, ": ", d.Detail)
	}
}

func TestImportByIdentityThroughTheProtocol(t *testing.T) {
	w := newWorld(t, simulator.Options{Platform: "smartthings"})
	var location, room string
	w.Do(func(h *simulator.Home) { location, room = h.ID, h.Rooms[0].ID })
	p, ctx := w.plugin(), t.Context()
	identities, err := p.GetResourceIdentitySchemas(ctx, &tfprotov6.GetResourceIdentitySchemasRequest{})
	testbed.Must(t, err)
	for name, identity := range map[string]string{
		"smartthings_resource": fmt.Sprintf(`{"path":"/locations/%s/rooms","id":%q}`, location, room),
		"smartthings_room":     fmt.Sprintf(`{"id":%q,"location":"Home"}`, room),
	} {
		identityType := identities.IdentitySchemas[name].ValueType()
		given := &tfprotov6.ResourceIdentityData{IdentityData: p.encode(identityType, identity)}
		imported, err := p.ImportResourceState(ctx, &tfprotov6.ImportResourceStateRequest{TypeName: name, Identity: given})
		testbed.Must(t, err)
		p.succeeds(imported.Diagnostics)
		stub := imported.ImportedResources[0]
		read, err := p.ReadResource(ctx, &tfprotov6.ReadResourceRequest{TypeName: name, CurrentState: stub.State, CurrentIdentity: stub.Identity, Private: stub.Private})
		testbed.Must(t, err)
		p.succeeds(read.Diagnostics)
		testbed.Says(t, p.decode(p.schemas.ResourceSchemas[name].ValueType(), read.NewState), `"name":tftypes.String<"Kitchen">`)
		testbed.Equal(t, "identity", p.decode(identityType, read.NewIdentity.IdentityData), p.decode(identityType, given.IdentityData))
	}
}

func TestAnActionIsAWriteThroughTheProtocol(t *testing.T) {
	w := newWorld(t, simulator.Options{Platform: "hubitat"})
	p := w.plugin()
	invoke := func() (events string) {
		config := p.encode(p.schemas.ActionSchemas[requestTypeName].Schema.ValueType(), `{"path":"/hsm/armAway","select":".hsm"}`)
		stream, err := p.InvokeAction(t.Context(), &tfprotov6.InvokeActionRequest{ActionType: requestTypeName, Config: config})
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

// needs skips a test on an older Terraform. OpenTofu's numbers are its own.
func needs(t *testing.T, check tfversion.TerraformVersionCheck) []tfversion.TerraformVersionCheck {
	if testbed.IsOpenTofu() {
		t.Skip("this is a feature of Terraform")
	}
	return []tfversion.TerraformVersionCheck{check}
}

func TestImportByIdentity(t *testing.T) {
	w := newWorld(t, simulator.Options{})
	w.Do(func(h *simulator.Home) { h.Schedules = []object{{"id": 42, "name": "Porch at dusk", "enabled": true}} })
	w.runCase(resource.TestCase{TerraformVersionChecks: needs(t, tfversion.SkipBelow(tfversion.Version1_12_0)), Steps: []step{{
		Config: example(t, "resources/smartthings_resource/import-by-identity.tf") + example(t, "resources/smartthings_resource/resource.tf"),
		Check:  all(has("smartthings_resource.schedule", "id", "42"), w.saw("POST", 0), w.saw("PUT /schedules", 0)),
	}}})
}

func TestAnActionRunsAScene(t *testing.T) {
	w := newWorld(t, simulator.Options{Platform: "smartthings"})
	w.Do(func(h *simulator.Home) { h.Scenes[0].ID = "night" })
	w.runCase(resource.TestCase{TerraformVersionChecks: needs(t, tfversion.SkipBelow(tfversion.Version1_14_0)), Steps: []step{{
		ConfigVariables: config.Variables{"scene_id": config.StringVariable("night")},
		Config: example(t, "actions/smartthings_request/action.tf") + `
			resource "terraform_data" "bedtime" {
			  lifecycle {
			    action_trigger {
			      events  = [after_create]
			      actions = [action.smartthings_request.good_night]
			    }
			  }
			}`,
		Check: w.saw("POST /scenes/night/execute", 1),
	}}})
}
