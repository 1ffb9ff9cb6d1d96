package acctest

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-smartthings/internal/provider"
	"terraform-provider-smartthings/internal/testbed"
)

// Plugin is the provider as Terraform calls it. Identity, actions and lists need a
// newer Terraform than every machine has, so they are tested through it as well.
type Plugin struct {
	provider.Server
	t       *testing.T
	Schemas *tfprotov6.GetProviderSchemaResponse
}

// Plugin returns the provider, configured by the environment.
func (w *World) Plugin() Plugin {
	server := provider.NewServer("test", w.getenv)
	schemas, err := server.GetProviderSchema(w.T.Context(), &tfprotov6.GetProviderSchemaRequest{})
	testbed.Must(w.T, err)
	p := Plugin{server, w.T, schemas}
	configured, err := p.ConfigureProvider(
		w.T.Context(),
		&tfprotov6.ConfigureProviderRequest{Config: p.Encode(schemas.Provider.ValueType(), `{}`)},
	)
	testbed.Must(w.T, err)
	p.Succeeds(configured.Diagnostics)
	return p
}

// Encode turns JSON into a value of a type.
func (p Plugin) Encode(of tftypes.Type, json string) *tfprotov6.DynamicValue {
	value, err := tfprotov6.RawState{JSON: []byte(json)}.Unmarshal(of)
	testbed.Must(p.t, err)
	encoded, err := tfprotov6.NewDynamicValue(of, value)
	testbed.Must(p.t, err)
	return &encoded
}

// Decode turns a value into text.
func (p Plugin) Decode(of tftypes.Type, encoded *tfprotov6.DynamicValue) string {
	value, err := encoded.Unmarshal(of)
	testbed.Must(p.t, err)
	return value.String()
}

// Succeeds ends the test at any diagnostic.
func (p Plugin) Succeeds(diagnostics []*tfprotov6.Diagnostic) {
	p.t.Helper()
	for _, d := range diagnostics {
		p.t.Fatal(d.Summary, ": ", d.Detail)
	}
}
