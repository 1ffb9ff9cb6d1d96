package provider

import (
	"context"
	"errors"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"

	"terraform-provider-smartthings/internal/client"
)

func (r *typedResource[M, P]) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema.Attributes = identityAttributes(identityschema.StringAttribute{RequiredForImport: true, Description: r.id})
}

func (r *typedResource[M, P]) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	// A hub variable's name may hold a slash, and a hub has one location.
	who, err := parseTypedImport(req.ID, r.client != nil && r.client.Platform == client.SmartThings)
	if req.ID == "" && req.Identity != nil {
		err = nil
		resp.Diagnostics.Append(req.Identity.Get(ctx, &who)...)
	}
	if failed(&resp.Diagnostics, "Invalid import id", err) || failed(&resp.Diagnostics, notAvailable, r.check(r.session)) {
		return
	}
	r.importInto(ctx, who, memo{}, resp)
	resp.Diagnostics.Append(resp.Identity.Set(ctx, who)...)
}

func parseTypedImport(id string, hasLocations bool) (identity, error) {
	id = strings.TrimSpace(id)
	who := identity{ID: &id}
	if isJSONImport(id) {
		decoded, err := decodeImport[jsonImport](id)
		if who = decoded.complete(); err != nil {
			return who, err
		}
	} else if i := strings.LastIndex(id, "/"); i >= 0 && hasLocations {
		who = identity{Location: new(id[:i]), ID: new(id[i+1:])}
	}
	if who.ID == nil || *who.ID == "" || who.Location != nil && *who.Location == "" {
		return who, errors.New(`part of the import id is empty; write ID, LOCATION/ID on SmartThings, or JSON such as {"id":"12","location":"Home"}`)
	}
	return who, nil
}
