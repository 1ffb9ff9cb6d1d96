package generic

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"

	"terraform-provider-smartthings/internal/provider/lifecycle"
	"terraform-provider-smartthings/internal/provider/tfschema"
)

type requestDataSource struct{ lifecycle.DataSource }

var (
	_ datasource.DataSourceWithConfigure      = (*requestDataSource)(nil)
	_ datasource.DataSourceWithValidateConfig = (*requestDataSource)(nil)
)

func newRequestDataSource() datasource.DataSource { return &requestDataSource{} }

func (*requestDataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = requestTypeName
}

func (*requestDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema.MarkdownDescription = "Reads from one of an app's paths. It runs at every plan and may be repeated, " +
		"so it must change nothing."
	resp.Schema.Attributes = tfschema.Merge(requestArguments(), requestResults())
}

func (*requestDataSource) ValidateConfig(
	ctx context.Context,
	req datasource.ValidateConfigRequest,
	resp *datasource.ValidateConfigResponse,
) {
	validateRequest(ctx, req.Config, &resp.Diagnostics)
}

func (d *requestDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	resp.State.Raw = readRequest(ctx, d.Session, req.Config, &resp.Diagnostics)
}
