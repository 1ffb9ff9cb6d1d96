package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/home"
)

func newModeResource() resource.Resource {
	return newTypedResource[modeModel](typedSpec{
		availability: availability{"mode", client.SmartThings},
		description:  "A mode that the location can be in. Switch to it with `smartthings_current_mode`.",
		id:           "The mode's id.",
		attributes: map[string]schema.Attribute{
			"label": schema.StringAttribute{Required: true, MarkdownDescription: "The mode's label, unique in the location.", Validators: checkString(notBlank)},
		},
	})
}

type modeModel struct {
	residence
	Label types.String `tfsdk:"label"`
}

func (m *modeModel) mode() home.Mode {
	return home.Mode{ID: m.ID.ValueString(), Label: m.Label.ValueString()}
}

func (m *modeModel) create(ctx context.Context, op operation) error {
	id, err := op.smartThings().EditableModes().Create(ctx, m.mode(), op.settle)
	m.ID = optional(id)
	return err
}

func (m *modeModel) read(ctx context.Context, op operation) error {
	mode, err := op.smartThings().EditableModes().Get(ctx, m.ID.ValueString(), client.SinceLastWrite)
	m.Label = types.StringValue(mode.Label)
	return err
}

func (m *modeModel) update(ctx context.Context, op operation, _ *modeModel) error {
	return op.smartThings().EditableModes().Update(ctx, m.mode(), false, op.settle)
}

func (m *modeModel) delete(ctx context.Context, op operation) error {
	return op.smartThings().EditableModes().Delete(ctx, m.ID.ValueString(), op.settle)
}
