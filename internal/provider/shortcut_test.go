package provider_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

// listed is an app whose settings are all read from one list.
func listed(settings map[string]object) simulator.Options {
	options := acctest.Routes{
		"GET /settings": func(*http.Request) (int, any) { return 200, settings },
		"PUT /settings/{name}": func(r *http.Request) (int, any) {
			var body object
			_ = json.NewDecoder(r.Body).Decode(&body) // An app takes what it cannot read as null.
			settings[r.PathValue("name")] = body
			return 204, nil
		},
	}.On("classic")
	options.Unlimited = true
	return options
}

func setting(name string) string { return `smartthings_resource.later["` + name + `"]` }

// first brings the list, so that a shortcut can be taken for what depends on it.
const first = `
	resource "smartthings_resource" "first" {
	  path   = "/settings"
	  body   = { value = 1 }
	  update = { path = "/settings/first" }
	  read   = { select = ".first" }
	}`

func TestAReplyAtHandHidesNoChange(t *testing.T) {
	settings := map[string]object{"theirs": {"value": 4}}
	w := acctest.NewWorld(t, listed(settings))
	const config = first + `
		resource "smartthings_resource" "later" {
		  for_each   = toset(["same", "drifted", "undone", "gone", "grown", "thinned"])
		  path       = "/settings"
		  body       = { value = 1, note = "n" }
		  update     = { path = "/settings/${each.key}" }
		  read       = { select = ".${each.key}" }
		  depends_on = [smartthings_resource.first]
		}`
	w.Run(
		step{Config: config},
		step{PreConfig: w.ByHand(func(*simulator.Home) { settings["undone"]["value"] = 2 }), RefreshState: true, ExpectNonEmptyPlan: true},
		step{
			PreConfig: w.ByHand(func(*simulator.Home) {
				settings["undone"]["value"], settings["drifted"]["value"], settings["grown"]["more"] = 1, 2, "new"
				delete(settings["thinned"], "note")
				delete(settings, "gone")
			}),
			Does: actions{
				setting("same"): "noop", setting("undone"): "noop", setting("grown"): "noop",
				setting("gone"): "create", setting("drifted"): "update", setting("thinned"): "update",
			},
			Check: all(has(setting("grown"), "output.more", "new"), w.Saw("PUT", 7+3)),
		},
		// This one is as it was last read, and has never been as wanted.
		step{ExpectNonEmptyPlan: true, Config: config + `
			resource "smartthings_resource" "taken" {
			  path       = "/settings"
			  body       = { value = 5 }
			  create     = { skip = true }
			  update     = { path = "/settings/theirs" }
			  read       = { select = ".theirs" }
			  depends_on = [smartthings_resource.first]
			}`},
	)
}

func TestAReplyAtHandGivesWhatAReadOfItsOwnGives(t *testing.T) {
	const name = "smartthings_resource"
	w := acctest.NewWorld(t, listed(map[string]object{"porch": {"value": 1}}))
	p, ctx := w.Plugin(), t.Context()
	identities, err := p.GetResourceIdentitySchemas(ctx, &tfprotov6.GetResourceIdentitySchemasRequest{})
	testbed.Must(t, err)
	imported, err := p.ImportResourceState(ctx, &tfprotov6.ImportResourceStateRequest{
		TypeName: name, ID: `{"path": "/settings", "read": {"select": ".porch"}}`,
	})
	testbed.Must(t, err)
	p.Succeeds(imported.Diagnostics)

	// No identity is sent, as when an older Terraform wrote the state.
	req := &tfprotov6.ReadResourceRequest{
		TypeName: name, CurrentState: imported.ImportedResources[0].State, Private: imported.ImportedResources[0].Private,
	}
	read := func(p acctest.Plugin) (answer string, isShortcut bool) {
		resp, err := p.ReadResource(ctx, req)
		testbed.Must(t, err)
		p.Succeeds(resp.Diagnostics)
		isShortcut = resp.NewState == req.CurrentState
		req.CurrentState, req.Private = resp.NewState, resp.Private
		return fmt.Sprintln(p.Decode(p.Schemas.ResourceSchemas[name].ValueType(), resp.NewState), string(resp.Private),
			p.Decode(identities.IdentitySchemas[name].ValueType(), resp.NewIdentity.IdentityData)), isShortcut
	}
	for range 2 { // These end the import.
		_, isShortcut := read(p)
		testbed.Equal(t, "a shortcut within the import", isShortcut, false)
	}

	p = w.Plugin()
	own, isShortcut := read(p)
	testbed.Equal(t, "a shortcut with no reply at hand", isShortcut, false)
	calls := len(w.Calls())
	short, isShortcut := read(p)
	testbed.Equal(t, "a shortcut", isShortcut, true)
	testbed.Equal(t, "the answer", short, own)
	testbed.Equal(t, "calls", len(w.Calls()), calls)
}

func TestAReplyAtHandThatIsAFailureIsReported(t *testing.T) {
	settings := map[string]object{}
	w := acctest.NewWorld(t, listed(settings))
	var before int
	w.Run(
		step{Config: first + `
			resource "smartthings_resource" "wary" {
			  path        = "/settings"
			  body        = { value = 1 }
			  update      = { path = "/settings/wary" }
			  read        = { select = ".wary" }
			  failed_when = ".trouble"
			  depends_on  = [smartthings_resource.first]
			}`},
		step{PlanOnly: true, ExpectError: acctest.Saying("failed_when is true"), PreConfig: func() {
			w.Do(func(*simulator.Home) { settings["trouble"] = object{} })
			before = testbed.Count(w.Calls(), "GET /settings")
		}},
	)
	testbed.Equal(t, "reads", testbed.Count(w.Calls(), "GET /settings")-before, 1)
}
