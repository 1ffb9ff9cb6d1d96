package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/home"
)

func newRoomResource() resource.Resource {
	return newTypedResource[roomModel](typedSpec{
		availability: availability{name: "room"},
		description:  "A room. Put devices in it with `smartthings_device_settings`.",
		id:           "The room's id.",
		attributes: map[string]schema.Attribute{
			"name": schema.StringAttribute{Required: true, MarkdownDescription: "The room's name, of up to 40 characters.", Validators: checkName(40)},
		},
	})
}

type roomModel struct {
	residence
	Name types.String `tfsdk:"name"`
}

func (m *roomModel) room() home.Room {
	return home.Room{ID: m.ID.ValueString(), Name: m.Name.ValueString()}
}

func (m *roomModel) create(ctx context.Context, op operation) error {
	id, err := op.home.Rooms().Create(ctx, m.room(), op.settle)
	m.ID = optional(id)
	return err
}

func (m *roomModel) read(ctx context.Context, op operation) error {
	room, err := op.home.Rooms().Get(ctx, m.ID.ValueString(), client.SinceLastWrite)
	m.Name = types.StringValue(room.Name)
	return err
}

func (m *roomModel) update(ctx context.Context, op operation, _ *roomModel) error {
	return op.home.Rooms().Update(ctx, m.room(), false, op.settle)
}

func (m *roomModel) delete(ctx context.Context, op operation) error {
	return op.home.Rooms().Delete(ctx, m.ID.ValueString(), op.settle)
}
