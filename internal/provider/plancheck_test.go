package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/document"
)

// changesOnly checks that a plan's whole change to an argument is as described.
type changesOnly struct{ address, argument, description string }

func (c changesOnly) CheckPlan(_ context.Context, req plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	got := "not in the plan"
	for _, change := range req.Plan.ResourceChanges {
		if change.Address == c.address {
			before, after := document.Field(change.Change.Before, c.argument), document.Field(change.Change.After, c.argument)
			got = document.Describe(document.Compare(after, before, document.Rules{}).Differences)
			if !document.Identical(document.Compare(after, before, document.Rules{}).Observed, before) {
				got += ", and state has more: " + document.Encode(before)
			}
		}
	}
	if got != c.description {
		resp.Error = fmt.Errorf("%s.%s: %s; expected %s", c.address, c.argument, got, c.description)
	}
}
