package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

type endpointsDataSource struct{ dataSource }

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
	resp.TypeName = typeName + "_endpoints"
}

func (*endpointsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema.MarkdownDescription = "Lists where the token's app is installed. On `smartthings` there is one entry for each location. " +
		"If the provider has `endpoint_uri`, that is the only entry."
	resp.Schema.Attributes = attributes{
		"location": schema.StringAttribute{Optional: true, MarkdownDescription: "Keep only the entries of the location with this name or id."},
		"uri":      computed("The URI if exactly one entry matches, and otherwise null."),
		"endpoints": computedList("The entries, sorted by location name.", attributes{
			"uri":             computed("Where the app's paths begin."),
			"base_url":        computed("The scheme and host of `uri`."),
			"url":             computed("The path of `uri`."),
			"installation_id": computed("Id of the installation. On `smartthings`, that of the location."),
			"location_id":     computed("Id of the location, if the platform gives it."),
			"location_name":   computed("Name of the location, if the platform gives it."),
			"client_id":       computed("OAuth client id of the app, if the platform gives it."),
		}),
	}
}

func (d *endpointsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var model endpointsModel
	if broken(&resp.Diagnostics, req.Config.Get(ctx, &model)) {
		return
	}
	if d.client == nil {
		failed(&resp.Diagnostics, "Cannot list the endpoints", errNotConfigured)
		return
	}
	ctx, cancel := context.WithTimeout(ctx, defaultTimeout)
	defer cancel()
	endpoints, err := d.client.Endpoints(ctx, model.Location.ValueString())
	if failed(&resp.Diagnostics, "Cannot list the endpoints", err) {
		return
	}
	model.Endpoints = make([]endpointModel, len(endpoints))
	for i, e := range endpoints {
		model.Endpoints[i] = endpointModel{
			URI: e.URI.String(), BaseURL: e.URI.Scheme + "://" + e.URI.Host, URL: e.URI.EscapedPath(), InstallationID: e.ID,
			LocationID: optional(e.LocationID), LocationName: optional(e.LocationName), ClientID: optional(e.ClientID),
		}
	}
	switch len(endpoints) {
	case 0:
		resp.Diagnostics.AddWarning("No installation found", "Check location if it is set. Signing in with the login command installs the app in a location.")
	case 1:
		model.URI = types.StringValue(model.Endpoints[0].URI)
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, &model)...)
}
