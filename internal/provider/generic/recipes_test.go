package generic_test

import (
	"cmp"
	"os"
	"path/filepath"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

// standIn is an app as its description has it, for one of examples/recipes.
type standIn struct {
	options   simulator.Options
	variables object
	// look sums up the app's state.
	look func(*simulator.Home) string
	// applied and destroyed are what look must give. An empty destroyed means that nothing changes.
	applied, destroyed string

	// The rest are optional, and each adds a step, in this order.

	// harmless is a change by hand that must leave the plan empty.
	harmless func(*simulator.Home)
	// meddle is a change by hand that apply must repair.
	meddle func(*simulator.Home)
	// edit is new variables, after which look must give edited. It stands for meddle where nothing can be read.
	edit   object
	edited string
	// lose takes away what the resource at the address lost is about, which must be planned as a create.
	lose func(*simulator.Home)
	lost string
}

func (app standIn) shows(w *acctest.World, want string) acctest.Check {
	return w.Check(func(h *simulator.Home) { testbed.Equal(w.T, "the app", app.look(h), want) })
}

func (app standIn) steps(w *acctest.World, recipe string) []step {
	apply := step{Config: recipe, Variables: app.variables, Check: app.shows(w, app.applied)}
	steps := []step{apply}
	if app.harmless != nil {
		steps = append(steps, step{
			PreConfig: w.ByHand(app.harmless), Plan: []plancheck.PlanCheck{plancheck.ExpectEmptyPlan()}, Check: apply.Check,
		})
	}
	if app.meddle != nil {
		steps = append(steps, step{Check: apply.Check, PreConfig: w.ByHand(func(h *simulator.Home) {
			app.meddle(h)
			testbed.Equal(w.T, "there is something to repair", app.look(h) != app.applied, true)
		})})
	}
	if app.edit != nil {
		steps = append(steps, step{Config: recipe, Variables: app.edit, Check: app.shows(w, app.edited)})
	}
	if app.lose != nil {
		steps = append(steps, step{
			PreConfig: w.ByHand(app.lose), Config: recipe, Variables: app.variables,
			PlanOnly: true, ExpectNonEmptyPlan: true, Plan: acctest.Plans(app.lost, plancheck.ResourceActionCreate),
		})
	}
	return steps
}

func TestEveryRecipeAppliesFollowsChangesAndDestroys(t *testing.T) {
	t.Parallel()
	standIns := map[string]func() standIn{
		"beacon_things":       beaconThings,
		"curb":                curb,
		"gideon":              gideon,
		"gideon_toggle":       gideonToggle,
		"harmony":             harmony,
		"harmony_hub":         harmonyHub,
		"homebridge":          homebridge,
		"ifttt":               ifttt,
		"initial_state":       initialState,
		"maker_alarm":         makerAlarm,
		"maker_attributes":    makerAttributes,
		"maker_mode":          makerMode,
		"maker_room":          makerRoom,
		"maker_variable":      makerVariable,
		"modern_dashboard":    modernDashboard,
		"restful_switch":      restfulSwitch,
		"smart_alarm":         smartAlarm,
		"smartthings_command": smartThingsCommand,
		"smartthings_room":    smartThingsRoom,
		"smartthings_scene":   smartThingsScene,
		"tutorial":            tutorial,
		"ubi":                 ubi,
	}
	recipes, err := os.ReadDir(filepath.Join(testbed.Root(), "examples", "recipes"))
	testbed.Must(t, err)
	testbed.Equal(t, "stand-ins", len(standIns), len(recipes))
	for name, build := range standIns {
		t.Run(name, func(t *testing.T) {
			app := build()
			w := acctest.NewWorld(t, app.options)
			w.Run(app.steps(w, acctest.Example(t, "recipes/"+name+".tf"))...)
			app.shows(w, cmp.Or(app.destroyed, app.edited, app.applied))(w)
		})
	}
}
