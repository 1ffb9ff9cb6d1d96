package provider

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/types"
	"pgregory.net/rapid"

	"terraform-provider-smartthings/internal/document"
	"terraform-provider-smartthings/internal/testbed"
)

func TestAValueEqualsItselfAfterTerraformsTypesAndWireFormat(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		value := []any{testbed.JSONValue(3).Draw(r, "value")}
		converted, m := fromJSON(t.Context(), value), memo{}
		testbed.Must(t, m.showDrift(t.Context(), &converted, testbed.JSONValue(3).Draw(r, "drift")))
		var restored types.Dynamic
		testbed.Must(t, m.restore(t.Context(), &restored))
		back := toJSON(restored)
		if !document.Compare(value, back, document.Rules{}).Holds() || !document.Compare(back, value, document.Rules{}).Holds() {
			r.Fatalf("it came back as %s", document.Encode(back))
		}
	})
}
