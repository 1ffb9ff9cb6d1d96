package provider

import (
	"context"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework-timeouts/resource/timeouts"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	resourceschema "github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/settle"
)

// residence is what every resource has: the home that it lives in, its id
// there, and how long its operations may take.
type residence struct {
	targetModel
	ID             types.String   `tfsdk:"id"`
	InstallationID types.String   `tfsdk:"installation_id"`
	SettleTimeout  types.String   `tfsdk:"settle_timeout"`
	Timeouts       timeouts.Value `tfsdk:"timeouts"`
}

func resourceSchema(ctx context.Context, description, id string, own map[string]resourceschema.Attribute) resourceschema.Schema {
	return resourceschema.Schema{
		MarkdownDescription: description,
		Attributes: share(own, targetAttributes(), attributes{
			"id": schema.StringAttribute{Computed: true, MarkdownDescription: id},
			"installation_id": schema.StringAttribute{
				Computed:            true,
				MarkdownDescription: "Id of the installation, or SmartThings location, that this resource belongs to. It is never acted on in another.",
			},
			"settle_timeout": schema.StringAttribute{
				Optional:            true,
				MarkdownDescription: fmt.Sprintf("How long a write may take to show in a read. Defaults to `%s`; `0s` does not check.", settle.DefaultTimeout),
				Validators:          checkDuration(0),
			},
		}),
		Blocks: map[string]resourceschema.Block{"timeouts": timeouts.Block(ctx, timeouts.Opts{
			Create: true, Read: true, Update: true, Delete: true,
			CreateDescription: timeoutDescription, ReadDescription: timeoutDescription,
			UpdateDescription: timeoutDescription, DeleteDescription: timeoutDescription,
		})},
	}
}

const timeoutDescription = "Time allowed, with retries and rate limits, such as `10m`. Defaults to 5 minutes more than `settle_timeout`."

func (r *residence) base() *residence { return r }

func (r *residence) settleTimeout() time.Duration {
	return durationOr(r.SettleTimeout, settle.DefaultTimeout)
}

// timeoutOf is a method of timeouts.Value, such as Create.
type timeoutOf func(timeouts.Value, context.Context, time.Duration) (time.Duration, diag.Diagnostics)

func (r *residence) within(ctx context.Context, of timeoutOf) (context.Context, context.CancelFunc) {
	timeout, _ := of(r.Timeouts, ctx, defaultTimeout+r.settleTimeout()) // The block has been validated.
	return context.WithTimeout(ctx, timeout)
}

func (r *residence) ref(m *memo) client.Ref {
	return client.Ref{ID: r.InstallationID.ValueString(), Hub: m.Hub}
}

const anotherHome = "This is another home"

// locator ties a resource to its home.
type locator struct {
	*session
	// typed resources need a location on SmartThings, where others do not.
	typed bool
}

func (l *locator) Configure(_ context.Context, req resource.ConfigureRequest, _ *resource.ConfigureResponse) {
	l.session = sessionOf(req.ProviderData)
}

func (l *locator) targetOf(r *residence) client.Target {
	target := r.target()
	target.NeedsLocation = l.typed
	return target
}

// locate finds the home of a resource. If state has none yet, it is the one
// that the settings lead to; otherwise it is the one in state, or an error.
func (l *locator) locate(ctx context.Context, r *residence, m *memo) (app *client.Installation, err error) {
	if r.InstallationID.IsUnknown() || l.client == nil {
		app, err = l.resolve(ctx, l.targetOf(r))
	} else {
		app, err = l.client.Find(ctx, l.targetOf(r), r.ref(m))
	}
	if err == nil {
		r.InstallationID, m.Hub = optional(app.ID), app.Hub
	}
	return app, err
}

// strays reports, as an error, that the settings now lead to another home. A
// refresh asks this of a resource that is gone or tainted: its plan will be a
// create, in which planHome has no state to go by.
func (l *locator) strays(ctx context.Context, r *residence, m *memo, diags *diag.Diagnostics) bool {
	app, err := l.resolve(ctx, l.targetOf(r))
	return err == nil && !app.Is(r.ref(m)) && failed(diags, anotherHome, app.Mismatch(r.ref(m)))
}

// skipsRefresh reports whether state must be left as it is for now.
func (l *locator) skipsRefresh(diags *diag.Diagnostics) bool {
	if l.client == nil {
		diags.AddWarning("Not refreshed", "The provider's settings are not known until apply, so this plan cannot show changes made by hand.")
	}
	return l.client == nil
}

// planHome decides what it means that next may lead to another home than
// prior. If the resource was edited to, it is replaced; if the provider's
// settings changed under it, that is an error. next is nil for a destroy.
func (l *locator) planHome(ctx context.Context, prior, next *residence, m *memo, resp *resource.ModifyPlanResponse) {
	if next == nil {
		if next = prior; prior.target().IsOwn() {
			return
		}
	}
	next.ID, next.InstallationID = prior.ID, prior.InstallationID
	edited := next.targetModel != prior.targetModel
	moves := edited
	if l.client != nil && !next.Location.IsUnknown() && !next.EndpointURI.IsUnknown() {
		ctx, cancel := next.within(ctx, timeouts.Value.Read)
		defer cancel()
		app, err := l.resolve(ctx, l.targetOf(next))
		if failed(&resp.Diagnostics, "Cannot find the home", err) {
			return
		}
		if moves = !app.Is(prior.ref(m)); moves && (!edited || m.Imported) {
			failed(&resp.Diagnostics, anotherHome, app.Mismatch(prior.ref(m)))
			return
		}
	} else if m.Imported {
		moves = false // Apply plans again, with the values known.
	}
	if moves {
		resp.RequiresReplace.Append(path.Root("location"), path.Root("endpoint_uri"))
	}
}
