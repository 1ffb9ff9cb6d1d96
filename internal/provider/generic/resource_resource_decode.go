package generic

import (
	"context"
	"reflect"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-smartthings/internal/provider/report"
)

var (
	mappedFields = reflect.VisibleFields(reflect.TypeFor[mappedModel]())
	mappedType   = sync.OnceValue(func() attr.Type {
		var resp resource.SchemaResponse
		new(mappedResource).Schema(context.Background(), resource.SchemaRequest{}, &resp)
		return resp.Schema.Type()
	})
)

// decode reads a configuration, plan or state, of which a null one gives nulls. The framework's Get does the same, but
// compiles a regular expression for each field, every time.
func decode(ctx context.Context, raw tftypes.Value, diags *diag.Diagnostics) *mappedModel {
	value, err := mappedType().ValueFromTerraform(ctx, raw)
	report.Error(diags, "Cannot read the resource's arguments", err)
	object, _ := value.(types.Object)
	attributes := object.Attributes()

	var model mappedModel
	for _, field := range mappedFields {
		if attribute, exists := attributes[field.Tag.Get("tfsdk")]; exists {
			reflect.ValueOf(&model).Elem().FieldByIndex(field.Index).Set(reflect.ValueOf(attribute))
		}
	}
	return &model
}
