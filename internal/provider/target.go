package provider

import (
	"maps"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/client"
)

// targetModel is the arguments that choose an installation.
type targetModel struct {
	Location    types.String `tfsdk:"location"`
	EndpointURI types.String `tfsdk:"endpoint_uri"`
}

func (m targetModel) target() client.Target {
	return client.Target{Location: m.Location.ValueString(), EndpointURI: m.EndpointURI.ValueString()}
}

// attributes is a part of a schema that several kinds of schema share. Their
// Attribute interfaces are all the same, so one definition serves them all.
type attributes = map[string]schema.Attribute

// share adds parts to a schema's attributes.
func share[A schema.Attribute](own map[string]A, parts ...attributes) map[string]A {
	all := map[string]A{}
	for _, part := range parts {
		for name, attribute := range part {
			all[name], _ = attribute.(A)
		}
	}
	maps.Copy(all, own)
	return all
}

func targetAttributes() attributes {
	return attributes{
		"location": schema.StringAttribute{
			Optional:            true,
			MarkdownDescription: "Name or id of the location to use in place of the provider's.",
			// An empty one would quietly mean the provider's home.
			Validators: append(checkString(notBlank), stringvalidator.ConflictsWith(path.MatchRoot("endpoint_uri"))),
		},
		"endpoint_uri": schema.StringAttribute{
			Optional: true,
			MarkdownDescription: "URL of the app to use in place of the provider's. It must be on a host that the provider " +
				"names or has discovered, and must not hold a token.",
			Validators: checkString(client.CheckEndpointURI),
		},
	}
}
