package generic

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/provider/lifecycle"
	"terraform-provider-smartthings/internal/provider/report"
	"terraform-provider-smartthings/internal/provider/tfschema"
	"terraform-provider-smartthings/internal/provider/tfvalue"
)

type endpointsDataSource struct{ lifecycle.DataSource }

var _ datasource.DataSourceWithConfigure = (*endpointsDataSource)(nil)

func newEndpointsDataSource() datasource.DataSource { return &endpointsDataSource{} }

type endpointsModel struct {
	Location  types.String    `tfsdk:"location"`
	URI       types.String    `tfsdk:"uri"`
	Endpoints []endpointModel `tfsdk:"endpoints"`
}

type endpointModel struct {
	URI            string       `tfsdk:"uri"`
	BaseURL        string       `tfsdk:"base_url"`
	URL            string       `tfsdk:"url"`
	InstallationID string       `tfsdk:"installation_id"`
	LocationID     types.String `tfsdk:"location_id"`
	LocationName   types.String `tfsdk:"location_name"`
	ClientID       types.String `tfsdk:"client_id"`
}

func (*endpointsDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = lifecycle.TypeName + "_endpoints"
}

func (*endpointsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema.MarkdownDescription = "Lists where the token's app is installed. On `smartthings` there is one entry for each location. " +
		"If the provider has `endpoint_uri`, that is the only entry."
	resp.Schema.Attributes = tfschema.Attributes{
		"location": schema.StringAttribute{
			Optional:            true,
			MarkdownDescription: "Keep only the entries of the location with this name or id.",
		},
		"uri": tfschema.Computed("The URI if exactly one entry matches, and otherwise null."),
		"endpoints": schema.ListAttribute{ // Terraform cannot mock a list of nested attributes.
			Computed: true,
			ElementType: types.ObjectType{AttrTypes: map[string]attr.Type{
				"uri": types.StringType, "base_url": types.StringType, "url": types.StringType, "installation_id": types.StringType,
				"location_id": types.StringType, "location_name": types.StringType, "client_id": types.StringType,
			}},
			MarkdownDescription: "The entries, sorted by location name. `uri` is where the app's paths begin; `base_url` is its " +
				"scheme and host, and `url` its path. On `smartthings`, `installation_id` is the id of the location. `location_id`, " +
				"`location_name` and the app's OAuth `client_id` are null if the platform does not give them.",
		},
	}
}

func (d *endpointsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var model endpointsModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &model)...)
	if resp.Diagnostics.HasError() {
		return
	}
	if d.Client == nil {
		report.Error(&resp.Diagnostics, "Cannot list the endpoints", lifecycle.ErrNotConfigured)
		return
	}
	ctx, cancel := context.WithTimeout(ctx, lifecycle.DefaultTimeout)
	defer cancel()
	endpoints, err := d.Client.Endpoints(ctx, model.Location.ValueString())
	if err != nil {
		report.Error(&resp.Diagnostics, "Cannot list the endpoints", err)
		return
	}
	model.Endpoints = make([]endpointModel, len(endpoints))
	for i, e := range endpoints {
		model.Endpoints[i] = endpointModel{
			URI:            e.URI.String(),
			BaseURL:        e.URI.Scheme + "://" + e.URI.Host,
			URL:            e.URI.EscapedPath(),
			InstallationID: e.ID,
			LocationID:     tfvalue.Optional(e.LocationID),
			LocationName:   tfvalue.Optional(e.LocationName),
			ClientID:       tfvalue.Optional(e.ClientID),
		}
	}
	switch len(endpoints) {
	case 0:
		resp.Diagnostics.AddWarning(
			"No installation found",
			"Check location if it is set. Signing in with the login command installs the app in a location.",
		)
	case 1:
		model.URI = types.StringValue(model.Endpoints[0].URI)
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, &model)...)
}
