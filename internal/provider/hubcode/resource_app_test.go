package hubcode_test

import (
	"fmt"
	"testing"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/simulator/admin"
	"terraform-provider-smartthings/internal/testbed"
)

const (
	pressDone = "POST /installedapp/update/json"
	notes     = `
		input "level", "number"
		input "lights", "capability.switch", multiple: true
		input "key", "password"
		mappings {
			path("/notes") { action: [GET: "list", POST: "add"] }
			path("/notes/:id") { action: [GET: "show", PUT: "put", DELETE: "remove"] }
		}
		def updated() { createAccessToken() }`
)

func instance(arguments string) string {
	return code("app", app("Notes", notes), "oauth = true") + acctest.Typed("app", "code_id = smartthings_app_code.it.id\n"+arguments)
}

func TestAnAppIsInstalledRepairedAndDestroyed(t *testing.T) {
	w := newWorld(t)
	config := func(key, more string) string {
		return w.WithIDs(instance(fmt.Sprintf(`label = "Mine"
			settings = { level = 5, lights = toset(["$HALL"]) }
			settings_wo = { key = %q }
			`, key) + more))
	}
	holds := func(key string) acctest.Check {
		want := w.WithIDs("map[key:" + key + " level:5 lights:$HALL]")
		return w.check(func(h *admin.Hub) { testbed.Equal(t, "the settings", fmt.Sprint(h.FindApp("Mine").Settings), want) })
	}
	w.Run(
		step{Config: config("first", ""), Check: all(holds("first"), func(*acctest.World) {
			app := w.Attributes("smartthings_app.it")
			testbed.Equal(t, "endpoint_uri", app["endpoint_uri"], w.URL+"/apps/api/"+app["id"])
		})},
		step{
			PreConfig: w.byHand(func(h *admin.Hub) { h.Apps[0].Label, h.Apps[0].Settings["level"] = "Renamed", "9" }),
			Config:    config("unsent", ""), Check: holds("first"),
		},
		step{
			PreConfig: w.byHand(func(h *admin.Hub) { h.AddDevice("Virtual Switch", "Child").ParentAppID = h.Apps[0].ID }),
			Config:    config("second", `settings_wo_version = 2`), Check: holds("second"),
		},
		step{Config: config("second", `settings_wo_version = 2`), Destroy: true, ExpectError: acctest.Saying(`"Child"`, "delete_children = true")},
		step{
			Config: config("second", "settings_wo_version = 2\ndelete_children = true"),
			Check:  all(w.Saw(pressDone, 3), w.Saw("GET /installedapp/configure", 3)),
		},
	)
	w.byHand(func(h *admin.Hub) { testbed.Equal(t, "apps and code", len(h.Apps)+len(h.Code), 0) })()
}

func TestWhatIsBehindAnAppsPathsFollowsTheApp(t *testing.T) {
	w := newWorld(t)
	const note = "smartthings_resource.it"
	config := instance("") +
		acctest.Typed("resource", "app_id = smartthings_app.it.id\npath = \"/notes\"\nid_from = \".id\"\nbody = { text = \"hi\" }") + `
		data "smartthings_request" "it" {
		  app_id     = smartthings_app.it.id
		  path       = "/notes"
		  depends_on = [smartthings_resource.it]
		}`
	hasOneNote := all(has("data.smartthings_request.it", "output.0.text", "hi"), w.check(func(h *admin.Hub) {
		testbed.Equal(t, "apps and notes", fmt.Sprint(len(h.Apps), len(h.Apps[0].Documents)), "1 1")
	}))
	w.Run(
		step{Config: config, Check: hasOneNote},
		step{Import: &acctest.Import{Address: note, Except: []string{"body"}, ID: func() string {
			return `{"path":"/notes","id":1,"id_from":".id","app_id":` + w.Attributes("smartthings_app.it")["id"] + `}`
		}}},
		step{
			Taint:  "smartthings_app.it",
			Config: config, Does: actions{note: "replace"}, Check: hasOneNote,
		},
		step{
			PreConfig: w.byHand(func(h *admin.Hub) { h.Apps = nil }),
			Config:    config, Does: actions{note: "create"}, Check: hasOneNote,
		},
	)
}

func TestAnAppThatThrowsIsNotKeptAndOneWithNoTokenSaysSo(t *testing.T) {
	w := newWorld(t)
	config := func(more string) string {
		return code("app", app("A", more), "") + acctest.Typed("app", "code_id = smartthings_app_code.it.id\nsettle_timeout = \"0s\"")
	}
	w.Run(
		step{Config: config(`def installed() { throw new Exception() }`), ExpectError: acctest.Saying("installed() throws", "removed again")},
		step{
			Config:      config("") + acctest.Typed("resource", "app_id = smartthings_app.it.id\npath = \"/x\"\nbody = { a = 1 }"),
			ExpectError: acctest.Saying("has no access token", "createAccessToken()", "Nothing was sent"),
		},
		step{Config: config(""), Check: w.check(func(h *admin.Hub) { testbed.Equal(t, "apps", len(h.Apps), 1) })},
	)
}

func TestADeviceAndItsPreferencesAreRepairedAndFollowTheirDriver(t *testing.T) {
	w := newWorld(t)
	const device = "smartthings_virtual_device.it"
	config := func(source, driver, values string) string {
		return w.WithIDs(code("driver", source, "") + acctest.Typed("virtual_device", "name = \"Lamp\"\nroom_id = $KITCHEN\ndriver = "+driver) +
			acctest.Typed("device_preferences", "device_id = smartthings_virtual_device.it.id\nvalues = "+values))
	}
	const own, level = "smartthings_driver_code.it.id", `input "level", "number"`
	holds := func(want string) acctest.Check {
		return w.Check(func(h *simulator.Home) {
			lamp := w.Hub.FindDevice("Lamp")
			testbed.Equal(t, "the device", fmt.Sprint(h.Room(lamp.RoomID).Name, " ", lamp.Name, " ", lamp.Preferences), want)
		})
	}
	w.Run(
		step{Config: config(driver("D", level), own, "{ level = 5 }"), Check: holds("Kitchen D map[level:5]")},
		step{
			PreConfig: w.ByHand(func(h *simulator.Home) {
				lamp := w.Hub.FindDevice("Lamp")
				h.Device("Lamp").Label, lamp.Preferences["level"] = "Renamed", "9"
				h.Move(lamp.ID, nil)
			}),
			Config: config(driver("D", level+"\n"+`input "quiet", "bool"`), own, "{ level = 5, quiet = true }"),
			Does:   actions{device: "update"},
			Check:  holds("Kitchen D map[level:5 quiet:true]"),
		},
		step{
			Config: config(driver("D", level), `"Virtual Switch"`, "{ autoOff = 500 }"),
			Does:   actions{device: "replace"},
			Check:  holds("Kitchen Virtual Switch map[autoOff:500]"),
		},
	)
	testbed.Equal(t, "saves", testbed.Count(w.Calls(), "POST /device/preference/save"), 3)
	testbed.Equal(t, "deletes", testbed.Count(w.Calls(), "GET /device/forceDelete"), 2)
}
