package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/home"
)

func newDevicesDataSource() datasource.DataSource {
	return &typedDataSource[devicesQuery, *devicesQuery]{
		availability: availability{name: "devices"},
		description:  "The devices of the location.",
		attributes: attributes{
			"capability": schema.StringAttribute{
				Optional: true, MarkdownDescription: "Keep only devices with this capability, in any letter case.",
				Validators: checkString(notBlank),
			},
			"room": schema.StringAttribute{
				Optional: true, MarkdownDescription: "Keep only devices in the room with this name or id.",
				Validators: checkString(notBlank),
			},
			"devices": computedList("The devices, sorted by label.", deviceAttributes()),
		},
	}
}

type devicesQuery struct {
	targetModel
	Capability types.String  `tfsdk:"capability"`
	Room       types.String  `tfsdk:"room"`
	Devices    []deviceModel `tfsdk:"devices"`
}

func (q *devicesQuery) read(ctx context.Context, op operation) error {
	devices, err := home.FindDevices(ctx, op.home, home.Filter{Capability: q.Capability.ValueString(), Room: q.Room.ValueString()})
	q.Devices = make([]deviceModel, len(devices))
	for i, device := range devices {
		q.Devices[i] = op.deviceModel(device)
	}
	return err
}
