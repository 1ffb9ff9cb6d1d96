package acctest

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"

	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/document"
)

// Actions holds "create", "update", "replace", "delete" or "noop" for each address.
type Actions map[string]string

// actionsIn reads them from what `terraform apply -json` prints.
func actionsIn(printed []byte) Actions {
	actions := Actions{}
	for line := range bytes.Lines(printed) {
		var message struct {
			Type         string
			Hook, Change struct {
				Resource struct{ Addr string }
				Action   string
			}
		}
		_ = json.Unmarshal(line, &message) // Any other line has no type.
		switch change := message.Change; {
		case message.Type == "refresh_start":
			actions[message.Hook.Resource.Addr] = "noop"
		case message.Type == "planned_change" && change.Action != "import":
			actions[change.Resource.Addr] = change.Action
		}
	}
	return actions
}

// Plans checks what a plan does to a resource, beside other checks.
func Plans(address string, action plancheck.ResourceActionType, more ...plancheck.PlanCheck) []plancheck.PlanCheck {
	return append(more, plancheck.ExpectResourceAction(address, action))
}

// ChangesOnly checks that a plan's whole change to an argument is as described.
type ChangesOnly struct{ Address, Argument, Description string }

// CheckPlan implements plancheck.PlanCheck.
func (c ChangesOnly) CheckPlan(_ context.Context, req plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	got := "not in the plan"
	for _, change := range req.Plan.ResourceChanges {
		if change.Address == c.Address {
			before, after := document.Field(change.Change.Before, c.Argument), document.Field(change.Change.After, c.Argument)
			got = document.Describe(document.Compare(after, before, document.Rules{}).Differences)
			if !document.Identical(document.Compare(after, before, document.Rules{}).Observed, before) {
				got += ", and state has more: " + document.Encode(before)
			}
		}
	}
	if got != c.Description {
		resp.Error = fmt.Errorf("%s.%s: %s; expected %s", c.Address, c.Argument, got, c.Description)
	}
}
