package provider_test

import (
	"fmt"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

func TestImportByIdentityThroughTheProtocol(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{Platform: "smartthings"})
	var location, room string
	w.Do(func(h *simulator.Home) { location, room = h.ID, h.Rooms[0].ID })
	p, ctx := w.Plugin(), t.Context()
	identities, err := p.GetResourceIdentitySchemas(ctx, &tfprotov6.GetResourceIdentitySchemasRequest{})
	testbed.Must(t, err)
	for name, identity := range map[string]string{
		"smartthings_resource": fmt.Sprintf(`{"path":"/locations/%s/rooms","id":%q}`, location, room),
		"smartthings_room":     fmt.Sprintf(`{"id":%q,"location":"Home"}`, room),
	} {
		identityType := identities.IdentitySchemas[name].ValueType()
		given := &tfprotov6.ResourceIdentityData{IdentityData: p.Encode(identityType, identity)}
		imported, err := p.ImportResourceState(ctx, &tfprotov6.ImportResourceStateRequest{TypeName: name, Identity: given})
		testbed.Must(t, err)
		p.Succeeds(imported.Diagnostics)
		stub := imported.ImportedResources[0]
		read, err := p.ReadResource(ctx, &tfprotov6.ReadResourceRequest{TypeName: name, CurrentState: stub.State, CurrentIdentity: stub.Identity, Private: stub.Private})
		testbed.Must(t, err)
		p.Succeeds(read.Diagnostics)
		testbed.Says(t, p.Decode(p.Schemas.ResourceSchemas[name].ValueType(), read.NewState), `"name":tftypes.String<"Kitchen">`)
		testbed.Equal(t, "identity", p.Decode(identityType, read.NewIdentity.IdentityData), p.Decode(identityType, given.IdentityData))
	}
}

func TestImportByIdentity(t *testing.T) {
	w := acctest.NewWorld(t, simulator.Options{})
	w.Do(func(h *simulator.Home) { h.Schedules = []object{{"id": 42, "name": "Porch at dusk", "enabled": true}} })
	acctest.Needs(t, "1.12")
	w.Run(step{
		Config: acctest.Example(t, "resources/smartthings_resource/import-by-identity.tf") + acctest.Example(t, "resources/smartthings_resource/resource.tf"),
		Check:  all(has("smartthings_resource.schedule", "id", "42"), w.Saw("POST", 0), w.Saw("PUT /schedules", 0)),
	})
}
