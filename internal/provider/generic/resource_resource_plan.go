package generic

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-smartthings/internal/argument"
	"terraform-provider-smartthings/internal/home"
	"terraform-provider-smartthings/internal/mapped"
	"terraform-provider-smartthings/internal/provider/lifecycle"
	"terraform-provider-smartthings/internal/provider/report"
	"terraform-provider-smartthings/internal/provider/tfvalue"
)

func (*mappedResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	config := decode(ctx, req.Config.Raw, &resp.Diagnostics)
	if resp.Diagnostics.HasError() {
		return
	}
	definition := config.definition()
	report.Mistakes(&resp.Diagnostics, definition.Validate())
	report.LikelyMistakes(&resp.Diagnostics, definition.Doubts())
}

func (r *mappedResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	prior, next := decode(ctx, req.State.Raw, &resp.Diagnostics), decode(ctx, req.Plan.Raw, &resp.Diagnostics)
	var priorBase *lifecycle.Base
	private := lifecycle.LoadPrivate(ctx, req.Private, &resp.Diagnostics)
	if !req.State.Raw.IsNull() {
		priorBase = prior.base()
	}
	if req.Plan.Raw.IsNull() {
		r.PlanHome(ctx, priorBase, nil, &private, resp)
		return
	}
	if resp.Diagnostics.HasError() {
		return
	}
	app := r.PlanHome(ctx, priorBase, next.base(), &private, resp)
	if app != nil {
		r.Claim(app, next.definition().Claims(), &resp.Diagnostics)
	}
	if req.Plan.Raw.Equal(req.State.Raw) {
		return
	}
	if app != nil && strings.HasSuffix(mapped.NormalPath(tfvalue.Text(next.Path)), "/modes") {
		r.Job(app, 0).Plan(home.ModeKind, argument.Unknown)
	}
	if priorBase == nil {
		next.planNewOutput()
	} else {
		planUpdate(prior, next, private.Imported, resp)
	}
	if next.IDFrom.IsNull() {
		next.ID = settingID(prior, next)
	}
	resp.Diagnostics.Append(resp.Plan.Set(ctx, next)...)
}

// settingID keeps the id that a setting has, unless its path or sensitive changes.
func settingID(prior, next *mappedModel) types.String {
	isSame := prior.Path == next.Path && prior.Sensitive.ValueBool() == next.Sensitive.ValueBool()
	switch {
	case next.Path.IsUnknown() || next.Sensitive.IsUnknown():
		return types.StringUnknown()
	case !prior.ID.IsNull() && prior.IDFrom.IsNull() && isSame:
		return prior.ID
	}
	return types.StringValue(mapped.Definition{Path: next.Path.ValueString(), Sensitive: next.Sensitive.ValueBool()}.SettingID())
}

func planUpdate(prior, next *mappedModel, imported bool, resp *resource.ModifyPlanResponse) {
	change := mapped.Diff(prior.definition(), next.definition())
	next.Output, next.SensitiveOutput = prior.Output, prior.SensitiveOutput
	if imported || change.Write || change.Reread || next.Sensitive.IsUnknown() {
		next.planNewOutput()
	}
	if !imported {
		for _, name := range change.Replace {
			resp.RequiresReplace.Append(path.Root(name))
		}
		return
	}
	if next.definition().ReplacesImported(prior.output()) {
		resp.RequiresReplace.Append(path.Root("body"))
	}
	// Nothing else replaces an imported object. But its id means nothing in
	// another collection, where it could name something else.
	movesMember := !prior.IDFrom.IsNull() && !next.Path.IsUnknown() && slices.Contains(change.Replace, "path")
	if movesMember || slices.Contains(change.Replace, "id_from") {
		resp.Diagnostics.AddAttributeError(path.Root("path"), "The import does not match the configuration", fmt.Sprintf(
			"This was imported as %q. A member is imported as path#id and has id_from; a setting is imported by its path and has none. "+
				"Correct the configuration or the import. To replace the object on purpose, mark it with `terraform taint`.",
			prior.importID()))
	}
}
