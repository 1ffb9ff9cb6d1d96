package provider

import (
	"bytes"
	"context"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

// frameworkServer is what the framework's protocol server can do.
type frameworkServer interface {
	tfprotov6.ProviderServer
	tfprotov6.ActionServer
	tfprotov6.ListResourceServer
	tfprotov6.StateStoreServer
}

// shortcuts answers two calls itself when they would change nothing. The
// framework walks the whole schema for each attribute of each resource, which
// is most of the time of a plan that finds no changes.
type shortcuts struct {
	frameworkServer
	schemas func() map[string]resourceShape
	// quiet holds the residences for which the framework has planned an
	// unchanged resource with nothing to say.
	quiet sync.Map
}

type resourceShape struct {
	version   int64
	valueType tftypes.Type
}

// NewServer returns the provider as a protocol server.
func NewServer(version string) tfprotov6.ProviderServer { return newServer(New(version)) }

func newServer(p provider.Provider) tfprotov6.ProviderServer {
	framework, _ := providerserver.NewProtocol6(p)().(frameworkServer)
	return &shortcuts{frameworkServer: framework, schemas: sync.OnceValue(func() map[string]resourceShape {
		shapes := map[string]resourceShape{}
		if all, err := framework.GetProviderSchema(context.Background(), &tfprotov6.GetProviderSchemaRequest{}); err == nil {
			for name, schema := range all.ResourceSchemas {
				shapes[name] = resourceShape{schema.Version, schema.ValueType()}
			}
		}
		return shapes
	})}
}

// UpgradeResourceState only re-encodes state that is of the current version.
func (s *shortcuts) UpgradeResourceState(ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	if shape, known := s.schemas()[req.TypeName]; known && req.RawState != nil && req.Version == shape.version {
		if value, err := req.RawState.Unmarshal(shape.valueType); err == nil {
			if state, err := tfprotov6.NewDynamicValue(shape.valueType, value); err == nil {
				return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: &state}, nil
			}
		}
	}
	return s.frameworkServer.UpgradeResourceState(ctx, req)
}

// PlanResourceChange plans no change for a resource that proposes none. All
// that ModifyPlan does with such a resource is to check its home, so that is
// left to it once for each.
func (s *shortcuts) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	key, unchanged := s.unchangedAt(req)
	if _, checked := s.quiet.Load(key); unchanged && checked {
		return &tfprotov6.PlanResourceChangeResponse{PlannedState: req.PriorState, PlannedPrivate: req.PriorPrivate, PlannedIdentity: req.PriorIdentity}, nil
	}
	resp, err := s.frameworkServer.PlanResourceChange(ctx, req)
	if unchanged && err == nil && len(resp.Diagnostics) == 0 && len(resp.RequiresReplace) == 0 && resp.Deferred == nil {
		s.quiet.Store(key, true)
	}
	return resp, err
}

// unchangedAt reports whether a plan proposes no change, with everything that
// says where the resource lives. Only smartthings_resource has no defaults,
// which can change a value that the proposal leaves alone.
func (s *shortcuts) unchangedAt(req *tfprotov6.PlanResourceChangeRequest) (key string, unchanged bool) {
	if req.TypeName != typeName+"_resource" || req.PriorState == nil || req.ProposedNewState == nil ||
		len(req.PriorState.MsgPack) == 0 || !bytes.Equal(req.PriorState.MsgPack, req.ProposedNewState.MsgPack) {
		return "", false
	}
	var fields map[string]tftypes.Value
	state, err := req.PriorState.Unmarshal(s.schemas()[req.TypeName].valueType)
	if err != nil || state.IsNull() || state.As(&fields) != nil {
		return "", false
	}
	return fields["location"].String() + fields["endpoint_uri"].String() + fields["installation_id"].String() + string(req.PriorPrivate), true
}
