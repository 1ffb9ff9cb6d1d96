package acctest

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/testbed"
)

// Step is an apply, and then two plans that must be empty: one with a refresh, and one without.
//
// It is the step of terraform-plugin-testing, whose checks of plans and state it takes. That
// library's runner is not used, because it starts Terraform three times as often for the same checks.
type Step struct {
	// PreConfig runs first.
	PreConfig func()
	// Config and Variables are those of the last step if Config is empty.
	Config    string
	Variables map[string]any
	// Taint is an address to mark for replacement.
	Taint string

	// Each of these takes the place of the apply.
	PlanOnly, Destroy, RefreshState bool
	Import                          *Import

	// Does checks the actions of the apply.
	Does Actions
	// Plan checks more of what is to be applied or, with PlanOnly, the plan that has a refresh. It costs two more commands.
	Plan []plancheck.PlanCheck
	// Check runs after the apply or, if there is none, at the end.
	Check Check
	// ExpectError must match what Terraform says when it fails.
	ExpectError        *regexp.Regexp
	ExpectNonEmptyPlan bool
}

// Import imports a resource into an empty state, where it must come out as it is in the test's.
type Import struct {
	Address string
	// ID gives the import id. If it is nil, the id attribute serves.
	ID func() string
	// Except holds the starts of attributes that an import cannot recover.
	Except []string
}

// Run takes the real Terraform through the steps, and then destroys.
func (w *World) Run(steps ...Step) {
	w.T.Helper()
	w.folder = w.newFolder()
	var last Step
	for i, step := range steps {
		if step.Config == "" {
			step.Config, step.Variables = last.Config, last.Variables
		}
		last = step
		switch err := w.take(step); {
		case step.ExpectError == nil && err != nil:
			w.T.Fatalf("step %d: %v", i+1, err)
		case step.ExpectError != nil && (err == nil || !step.ExpectError.MatchString(err.Error())):
			w.T.Fatalf("step %d: wanted an error like %s, got: %v", i+1, step.ExpectError, err)
		case w.T.Failed():
			w.T.Fatalf("step %d failed", i+1)
		}
	}
	if !w.folder.managesAnything() {
		return
	}
	if _, err := w.folder.terraform("destroy", "-auto-approve", "-refresh=false"); err != nil {
		w.T.Fatal(err)
	}
}

func (w *World) take(step Step) (err error) {
	if step.Does != nil && (step.PlanOnly || step.RefreshState || step.Import != nil) {
		w.T.Fatal("Does needs an apply")
	}
	if step.PreConfig != nil {
		step.PreConfig()
	}
	w.folder.configure(step.Config, step.Variables)
	w.shown = nil
	if step.Taint != "" {
		if _, err := w.folder.terraform("taint", step.Taint); err != nil {
			return err
		}
	}
	switch {
	case step.Import != nil:
		return w.importAgain(step)
	case step.PlanOnly:
		err = w.expectPlans(step, step.Plan)
	case step.RefreshState:
		_, err = w.folder.terraform("refresh")
	default:
		err = w.apply(step)
	}
	if err == nil && step.Check != nil {
		step.Check(w)
	}
	if err != nil || step.PlanOnly {
		return err
	}
	return w.expectPlans(step, nil)
}

// apply saves its plan first only if the step checks it.
func (w *World) apply(step Step) error {
	what := fmt.Sprint("-destroy=", step.Destroy)
	if len(step.Plan) > 0 {
		if _, _, err := w.plan(step, step.Plan); err != nil {
			return err
		}
		what = planFile
	}
	printed, err := w.folder.terraform("apply", "-auto-approve", fmt.Sprint("-json=", step.Does != nil), what)
	if err != nil && step.Does != nil {
		return fmt.Errorf("%w%s", err, printed)
	}
	did := actionsIn(printed)
	for address, action := range step.Does {
		testbed.Equal(w.T, "the action on "+address, did[address], action)
	}
	return err
}

func (w *World) importAgain(step Step) error {
	address := step.Import.Address
	want := w.Attributes(address)
	id := want["id"]
	if step.Import.ID != nil {
		id = step.Import.ID()
	}
	other := w.newFolder()
	other.configure(step.Config, step.Variables)
	if _, err := other.terraform("import", address, id); err != nil {
		return err
	}
	got := attributesIn(other.state(), address)
	for _, attributes := range []map[string]string{want, got} {
		maps.DeleteFunc(attributes, func(key, _ string) bool {
			return slices.ContainsFunc(step.Import.Except, func(start string) bool { return strings.HasPrefix(key, start) })
		})
	}
	if !maps.Equal(got, want) {
		w.T.Errorf("the import of %s gave\n%v, wanted\n%v", address, got, want)
	}
	return nil
}
