package acctest

import (
	"archive/zip"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"

	tfjson "github.com/hashicorp/terraform-json"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/testbed"
)

const planFile = "plan"

// expectPlans holds that the plans with and without a refresh are empty or, if the step says so, that the first is not.
func (w *World) expectPlans(step Step, checks []plancheck.PlanCheck) error {
	printed, isEmpty, err := w.plan(step, checks)
	if err != nil {
		return err
	}
	if isEmpty == step.ExpectNonEmptyPlan {
		w.T.Errorf("the plan is not as expected:\n%s", printed)
	}
	if !w.folder.refreshChangedState() { // The other would be made of the same state and configuration.
		return nil
	}
	printed, isEmpty, err = w.plan(step, nil, "-refresh=false")
	if err == nil && !isEmpty && !step.ExpectNonEmptyPlan {
		w.T.Errorf("the plan without a refresh is not empty:\n%s", printed)
	}
	return err
}

// plan saves a plan, and checks it.
func (w *World) plan(step Step, checks []plancheck.PlanCheck, args ...string) (printed []byte, isEmpty bool, err error) {
	const hasChanges = 2
	printed, err = w.folder.terraform("plan", append(args, "-out="+planFile, "-detailed-exitcode", fmt.Sprint("-destroy=", step.Destroy))...)
	exit, exited := errors.AsType[*exec.ExitError](err)
	if err != nil && (!exited || exit.ExitCode() != hasChanges) {
		return nil, false, err
	}
	if len(checks) == 0 {
		return printed, err == nil, nil
	}
	var plan tfjson.Plan
	plan.UseJSONNumber(true)
	w.folder.show(&plan, planFile)
	for _, check := range checks {
		var resp plancheck.CheckPlanResponse
		if check.CheckPlan(w.T.Context(), plancheck.CheckPlanRequest{Plan: &plan}, &resp); resp.Error != nil {
			w.T.Error(resp.Error)
		}
	}
	return printed, err == nil, nil
}

// refreshChangedState compares the states from before and after the refresh, both of which a saved plan holds.
func (f folder) refreshChangedState() bool {
	archive, err := zip.OpenReader(filepath.Join(f.path, planFile))
	testbed.Must(f.w.T, err)
	defer archive.Close()
	return !slices.EqualFunc(f.managedIn(archive, "tfstate-prev"), f.managedIn(archive, "tfstate"), func(a, b storedResource) bool {
		return reflect.DeepEqual(a, b)
	})
}
