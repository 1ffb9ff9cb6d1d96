package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/home"
)

func newCurrentModeResource() resource.Resource {
	return newTypedResource[currentModeModel](typedSpec{
		availability: availability{name: "current_mode"},
		description:  "The mode that the location is in. Destroying it leaves the mode as it is.",
		id:           "Always `" + currentModeID + "`.",
		attributes: map[string]schema.Attribute{
			"mode": schema.StringAttribute{Required: true, MarkdownDescription: "Name or id of the mode.", Validators: checkString(notBlank)},
		},
	})
}

const currentModeID = "current"

type currentModeModel struct {
	residence
	forgotten
	Mode types.String `tfsdk:"mode"`
}

func (m *currentModeModel) create(ctx context.Context, op operation) error {
	err := m.update(ctx, op, nil)
	if err == nil {
		m.ID = types.StringValue(currentModeID)
	}
	return err
}

func (m *currentModeModel) read(ctx context.Context, op operation) error {
	mode, err := home.ObserveMode(ctx, op.home, m.Mode.ValueString())
	m.ID, m.Mode = types.StringValue(currentModeID), types.StringValue(mode)
	return err
}

func (m *currentModeModel) update(ctx context.Context, op operation, _ *currentModeModel) error {
	return home.SwitchMode(ctx, op.home, m.Mode.ValueString(), op.settle)
}
