package generic

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/ephemeral"
	"github.com/hashicorp/terraform-plugin-framework/ephemeral/schema"

	"terraform-provider-smartthings/internal/provider/lifecycle"
	"terraform-provider-smartthings/internal/provider/tfschema"
)

type requestEphemeral struct{ *lifecycle.Session }

var (
	_ ephemeral.EphemeralResourceWithConfigure      = (*requestEphemeral)(nil)
	_ ephemeral.EphemeralResourceWithValidateConfig = (*requestEphemeral)(nil)
)

func newRequestEphemeral() ephemeral.EphemeralResource { return &requestEphemeral{} }

func (*requestEphemeral) Metadata(_ context.Context, _ ephemeral.MetadataRequest, resp *ephemeral.MetadataResponse) {
	resp.TypeName = requestTypeName
}

func (*requestEphemeral) Schema(_ context.Context, _ ephemeral.SchemaRequest, resp *ephemeral.SchemaResponse) {
	resp.Schema.MarkdownDescription = "Reads from one of an app's paths as the data source does, and stores nothing in plan or state."
	resp.Schema.Attributes = tfschema.Merge[schema.Attribute](nil, requestArguments(), requestResults())
}

func (e *requestEphemeral) Configure(_ context.Context, req ephemeral.ConfigureRequest, _ *ephemeral.ConfigureResponse) {
	e.Session = lifecycle.SessionOf(req.ProviderData)
}

func (*requestEphemeral) ValidateConfig(ctx context.Context, req ephemeral.ValidateConfigRequest, resp *ephemeral.ValidateConfigResponse) {
	validateRequest(ctx, req.Config, &resp.Diagnostics)
}

func (e *requestEphemeral) Open(ctx context.Context, req ephemeral.OpenRequest, resp *ephemeral.OpenResponse) {
	resp.Result.Raw = readRequest(ctx, e.Session, req.Config, &resp.Diagnostics)
}
