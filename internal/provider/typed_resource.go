package provider

import (
	"context"
	"errors"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"

	"terraform-provider-smartthings/internal/home"
)

const notAvailable = "Not available on this platform"

// typedModel is the model of a typed resource, with the life of its object.
type typedModel[M any] interface {
	*M
	base() *residence
	// create sets the id as soon as there is an object to keep track of.
	create(ctx context.Context, op operation) error
	// read gives home.ErrNotFound if the object is gone. After an import it
	// has only the id to go by.
	read(ctx context.Context, op operation) error
	update(ctx context.Context, op operation, prior *M) error
	delete(ctx context.Context, op operation) error
}

// planChecker is a model that can find more mistakes before apply. reach makes
// calls, so it is to be used only where they can tell something.
type planChecker interface {
	checkPlan(ctx context.Context, creating bool, reach func() (operation, error)) error
}

// forgotten is embedded in the models whose destroy sends nothing.
type forgotten struct{}

func (forgotten) delete(context.Context, operation) error { return nil }

// typedResource is what the typed resources have in common.
type typedResource[M any, P typedModel[M]] struct {
	locator
	typedSpec
}

// typedSpec is what tells one typed resource from another, apart from its model.
type typedSpec struct {
	availability
	description, id string
	attributes      map[string]schema.Attribute
}

func newTypedResource[M any, P typedModel[M]](spec typedSpec) resource.Resource {
	return &typedResource[M, P]{locator{typed: true}, spec}
}

var _ interface {
	resource.ResourceWithConfigure
	resource.ResourceWithIdentity
	resource.ResourceWithImportState
	resource.ResourceWithModifyPlan
} = (*typedResource[roomModel, *roomModel])(nil)

func (r *typedResource[M, P]) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = typeName + "_" + r.name
	resp.ResourceBehavior.MutableIdentity = true // A location can be renamed.
}

func (r *typedResource[M, P]) Schema(ctx context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	resp.Schema = resourceSchema(ctx, r.describe(r.description), r.id, r.attributes)
}

// run does one operation in the resource's home, and within its timeout.
func (r *typedResource[M, P]) run(ctx context.Context, model P, m *memo, of timeoutOf, diags *diag.Diagnostics,
	do func(context.Context, operation) error,
) error {
	ctx, cancel := model.base().within(ctx, of)
	defer cancel()
	op, err := r.reach(ctx, model.base(), m, diags)
	if err != nil {
		return err
	}
	return do(ctx, op)
}

func (r *typedResource[M, P]) reach(ctx context.Context, at *residence, m *memo, diags *diag.Diagnostics) (operation, error) {
	if err := r.check(r.session); err != nil {
		return operation{}, err
	}
	app, err := r.locate(ctx, at, m)
	if err != nil {
		return operation{}, err
	}
	return operation{app: app, home: r.home(app), settle: at.settleTimeout(), memo: m, diags: diags}, nil
}

func (*typedResource[M, P]) store(ctx context.Context, model P, m memo,
	state *tfsdk.State, who *tfsdk.ResourceIdentity, private privateState, diags *diag.Diagnostics,
) {
	diags.Append(state.Set(ctx, model)...)
	diags.Append(who.Set(ctx, model.base().identity())...)
	m.save(ctx, private, diags)
}

func (r *typedResource[M, P]) cannot(verb string) string {
	return "Cannot " + verb + " the " + strings.ReplaceAll(r.name, "_", " ")
}

func (r *typedResource[M, P]) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	prior, next, creating := P(new(M)), P(new(M)), req.State.Raw.IsNull()
	m := loadMemo(ctx, req.Private, &resp.Diagnostics)
	if failed(&resp.Diagnostics, notAvailable, r.check(r.session)) || !creating && broken(&resp.Diagnostics, req.State.Get(ctx, prior)) {
		return
	}
	if req.Plan.Raw.IsNull() {
		r.planHome(ctx, prior.base(), nil, &m, resp)
		return
	}
	if broken(&resp.Diagnostics, req.Plan.Get(ctx, next)) {
		return
	}
	if !creating {
		r.planHome(ctx, prior.base(), next.base(), &m, resp)
		if req.Plan.Raw.Equal(req.State.Raw) || broken(&resp.Diagnostics, resp.Plan.Set(ctx, next)) || len(resp.RequiresReplace) > 0 {
			return
		}
	}
	at := *next.base() // A copy, since reaching the home fills in installation_id.
	if checker, ok := any(next).(planChecker); ok && r.client != nil && !at.Location.IsUnknown() && !at.EndpointURI.IsUnknown() {
		ctx, cancel := at.within(ctx, timeouts.Value.Read)
		defer cancel()
		failed(&resp.Diagnostics, r.cannot("plan"), checker.checkPlan(ctx, creating, func() (operation, error) {
			return r.reach(ctx, &at, &m, &resp.Diagnostics)
		}))
	}
}

func (r *typedResource[M, P]) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	model, m := P(new(M)), memo{}
	if broken(&resp.Diagnostics, req.Plan.Get(ctx, model)) {
		return
	}
	m.Tainted = failed(&resp.Diagnostics, r.cannot("create"), r.run(ctx, model, &m, timeouts.Value.Create, &resp.Diagnostics, model.create))
	// Whatever has an id is stored even so: Terraform taints it, and it is not orphaned.
	if model.base().ID.ValueString() != "" {
		r.store(ctx, model, m, &resp.State, resp.Identity, resp.Private, &resp.Diagnostics)
	}
}

func (r *typedResource[M, P]) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	model, m := P(new(M)), loadMemo(ctx, req.Private, &resp.Diagnostics)
	// The framework wants an identity even of what is gone, and Terraform 1.11 sends none.
	if broken(&resp.Diagnostics, req.State.Get(ctx, model)) || broken(&resp.Diagnostics, resp.Identity.Set(ctx, model.base().identity())) ||
		r.skipsRefresh(&resp.Diagnostics) {
		return
	}
	err := r.run(ctx, model, &m, timeouts.Value.Read, &resp.Diagnostics, model.read)
	switch gone := errors.Is(err, home.ErrNotFound) && !m.Unread; {
	case (gone || m.Tainted) && r.strays(ctx, model.base(), &m, &resp.Diagnostics):
	case gone:
		resp.State.RemoveResource(ctx)
	case !failed(&resp.Diagnostics, r.cannot("read"), err):
		m.Unread, m.Tainted = false, false
		r.store(ctx, model, m, &resp.State, resp.Identity, resp.Private, &resp.Diagnostics)
	}
}

func (r *typedResource[M, P]) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	prior, model, m := P(new(M)), P(new(M)), loadMemo(ctx, req.Private, &resp.Diagnostics)
	if broken(&resp.Diagnostics, req.State.Get(ctx, prior)) || broken(&resp.Diagnostics, req.Plan.Get(ctx, model)) {
		return
	}
	update := func(ctx context.Context, op operation) error { return model.update(ctx, op, prior) }
	// After a failure the prior state stands, so the change is still pending.
	if !failed(&resp.Diagnostics, r.cannot("update"), r.run(ctx, model, &m, timeouts.Value.Update, &resp.Diagnostics, update)) {
		r.store(ctx, model, memo{Hub: m.Hub}, &resp.State, resp.Identity, resp.Private, &resp.Diagnostics)
	}
}

func (r *typedResource[M, P]) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	model, m := P(new(M)), loadMemo(ctx, req.Private, &resp.Diagnostics)
	if !broken(&resp.Diagnostics, req.State.Get(ctx, model)) {
		failed(&resp.Diagnostics, r.cannot("delete"), r.run(ctx, model, &m, timeouts.Value.Delete, &resp.Diagnostics, model.delete))
	}
}
