package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/home"
)

func newDeviceSettingsResource() resource.Resource {
	return newTypedResource[deviceSettingsModel](typedSpec{
		availability: availability{name: "device_settings"},
		description:  "A device's label and room. Only what is set is managed, and destroying it leaves the device as it is.",
		id:           "The device's id.",
		attributes: map[string]schema.Attribute{
			"device_id": deviceIDAttribute(),
			"label":     schema.StringAttribute{Optional: true, MarkdownDescription: "What the device is called.", Validators: checkName(longestLabel)},
			"room_id":   roomIDAttribute(),
		},
	})
}

const longestLabel = 255

func deviceIDAttribute() schema.Attribute {
	return schema.StringAttribute{
		Required: true, MarkdownDescription: "Id of the device, as from `smartthings_device`.",
		Validators: checkString(notBlank), PlanModifiers: []planmodifier.String{stringplanmodifier.RequiresReplace()},
	}
}

func roomIDAttribute() schema.Attribute {
	return schema.StringAttribute{
		Optional: true, MarkdownDescription: "Id of the device's room. Removing the argument leaves the device where it is.",
		Validators: checkString(notBlank),
	}
}

type deviceSettingsModel struct {
	residence
	forgotten
	DeviceID types.String `tfsdk:"device_id"`
	Label    types.String `tfsdk:"label"`
	RoomID   types.String `tfsdk:"room_id"`
}

func (m *deviceSettingsModel) create(ctx context.Context, op operation) error {
	err := m.update(ctx, op, nil)
	if err == nil {
		m.ID = m.DeviceID
	}
	return err
}

func (m *deviceSettingsModel) read(ctx context.Context, op operation) error {
	device, err := home.GetDevice(ctx, op.home, m.ID.ValueString(), client.SinceLastWrite)
	m.DeviceID = m.ID
	m.Label, m.RoomID = op.managed(m.Label, device.Label), op.managedID(m.RoomID, device.RoomID)
	return err
}

func (m *deviceSettingsModel) update(ctx context.Context, op operation, _ *deviceSettingsModel) error {
	want := home.Placement{Label: m.Label.ValueString(), RoomID: m.RoomID.ValueString()}
	return home.PlaceDevice(ctx, op.home, m.DeviceID.ValueString(), want, op.settle)
}
