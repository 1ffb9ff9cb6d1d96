package provider

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/config"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"

	"terraform-provider-smartthings/internal/simulator"
	"terraform-provider-smartthings/internal/testbed"
)

// standIn is an app as its description has it, for one of examples/recipes.
type standIn struct {
	options   simulator.Options
	variables config.Variables
	// look sums up the app's state, and meddle changes it by hand.
	look   func(*simulator.Home) string
	meddle func(*simulator.Home)
	// applied and destroyed are what look must give. An empty destroyed means that nothing changes.
	applied, destroyed string
}

func TestEveryRecipeAppliesSeesDriftRepairsItAndDestroys(t *testing.T) {
	t.Parallel()
	standIns := map[string]func() standIn{
		"tutorial": tutorial, "restful_switch": restfulSwitch, "curb": curb, "ifttt": ifttt, "harmony": harmony, "initial_state": initialState,
		"gideon": gideon, "smart_alarm": smartAlarm, "modern_dashboard": modernDashboard, "homebridge": homebridge,
		"maker_room": makerRoom, "maker_mode": makerMode, "maker_alarm": makerAlarm, "maker_variable": makerVariable,
	}
	recipes, err := os.ReadDir(filepath.Join(testbed.Root(), "examples", "recipes"))
	testbed.Must(t, err)
	testbed.Equal(t, "stand-ins", len(standIns), len(recipes))
	for name, build := range standIns {
		t.Run(name, func(t *testing.T) {
			app := build()
			w := newWorld(t, app.options)
			shows := func(want string) resource.TestCheckFunc {
				return w.check(func(h *simulator.Home) { testbed.Equal(t, "the app", app.look(h), want) })
			}
			apply := step{Config: example(t, "recipes/"+name+".tf"), ConfigVariables: app.variables, Check: shows(app.applied)}
			repair := apply
			repair.PreConfig, repair.ConfigPlanChecks.PreApply = w.byHand(app.meddle), []plancheck.PlanCheck{plancheck.ExpectNonEmptyPlan()}
			w.runCase(resource.TestCase{Steps: []step{apply, repair}, CheckDestroy: shows(cmp.Or(app.destroyed, app.applied))})
		})
	}
}

// routes is an app's mappings. Each gives a status and a JSON value, or nil for no body.
type routes map[string]func(r *http.Request) (int, any)

func (mappings routes) on(platform string) simulator.Options {
	mux := http.NewServeMux()
	for pattern, handle := range mappings {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if status, value := handle(r); value != nil {
				reply(w, status, value)
			} else {
				w.WriteHeader(status)
			}
		})
	}
	return simulator.Options{Platform: platform, App: mux}
}

func httpError(status int) (int, any) {
	return status, object{"error": true, "type": "SmartAppException", "message": http.StatusText(status)}
}

// lamp is the one switch of several stand-ins.
type lamp struct{ value string }

func (l *lamp) command(word any, refusal int) (int, any) {
	if word != "on" && word != "off" {
		return httpError(refusal)
	}
	l.value = fmt.Sprint(word)
	return http.StatusNoContent, nil
}

func (l *lamp) in(options simulator.Options) standIn {
	l.value = "off"
	return standIn{options: options, applied: "on", look: func(*simulator.Home) string { return l.value }, meddle: func(*simulator.Home) { l.value = "off" }}
}

func tutorial() standIn {
	l := &lamp{}
	return l.in(routes{
		"GET /switches": func(*http.Request) (int, any) {
			return 200, []object{{"name": "Desk", "value": "on"}, {"name": "Porch", "value": l.value}}
		},
		"PUT /switches/{word}": func(r *http.Request) (int, any) { return l.command(r.PathValue("word"), 400) },
	}.on("classic"))
}

func restfulSwitch() standIn {
	l := &lamp{}
	return l.in(routes{
		"GET /switches":      func(*http.Request) (int, any) { return 200, object{"Lamp": l.value} },
		"GET /switches/12":   func(*http.Request) (int, any) { return 200, []string{"Lamp", l.value} },
		"GET /switches/{id}": func(*http.Request) (int, any) { return httpError(500) },
		"PUT /switches/12":   func(r *http.Request) (int, any) { return l.command(bodyOf(r)["command"], 400) },
	}.on("classic"))
}

func curb() standIn {
	l := &lamp{}
	return l.in(routes{
		"GET /switches/12": func(*http.Request) (int, any) {
			return 200, object{"id": "12", "label": "Heater", "name": "Plug", "state": object{"name": "switch", "value": l.value, "date": "2026-01-01"}}
		},
		"PUT /switches/12": func(r *http.Request) (int, any) { return l.command(bodyOf(r)["command"], 403) },
	}.on("classic"))
}

func homebridge() standIn {
	l := &lamp{}
	return l.in(routes{
		"GET /12/attribute/switch": func(*http.Request) (int, any) { return 200, object{"currentValue": l.value} },
		"POST /deviceCmd": func(r *http.Request) (int, any) {
			body := bodyOf(r)
			if _, refusal := l.command(body["command"], 500); refusal != nil || body["deviceId"] != "12" {
				return 200, object{"status": "Failure", "message": "Unknown device or command"}
			}
			return 200, object{"status": "Success"}
		},
	}.on("hubitat"))
}

func ifttt() standIn {
	subscriptions := object{}
	return standIn{
		options: routes{
			"GET /subscriptions": func(*http.Request) (int, any) { return 200, subscriptions },
			"POST /switches/subscription": func(r *http.Request) (int, any) {
				body := bodyOf(r)
				subscriptions[fmt.Sprint(body["deviceId"])] = object{"callbackUrl": body["callbackUrl"]}
				return 201, nil
			},
			"DELETE /switches/subscriptions/{id}": func(r *http.Request) (int, any) { delete(subscriptions, r.PathValue("id")); return 204, nil },
		}.on("classic"),
		look:    func(*simulator.Home) string { return fmt.Sprint(subscriptions) },
		meddle:  func(*simulator.Home) { subscriptions["12"] = object{"callbackUrl": "https://example.com/other"} },
		applied: "map[12:map[callbackUrl:https://example.com/hook]]", destroyed: "map[]",
	}
}

func values(byID map[string]object) []object {
	return append([]object{}, slices.Collect(maps.Values(byID))...)
}

func field(byID map[string]object, key string) (found []any) {
	for _, value := range byID {
		found = append(found, value[key])
	}
	return found
}

func harmony() standIn {
	subscriptions, hubs, made := map[string]object{}, map[string]object{}, 0
	return standIn{
		options: routes{
			"GET /subscriptions": func(*http.Request) (int, any) { return 200, values(subscriptions) },
			"POST /subscriptions": func(r *http.Request) (int, any) {
				made++
				body, id := bodyOf(r), fmt.Sprint("s", made)
				body["id"], body["handler"], subscriptions[id] = id, "deviceHandler", body
				return 201, body
			},
			"DELETE /subscriptions/{id}": func(r *http.Request) (int, any) { delete(subscriptions, r.PathValue("id")); return 204, nil },
			"GET /harmony":               func(*http.Request) (int, any) { return 200, values(hubs) },
			"POST /harmony": func(r *http.Request) (int, any) {
				body := bodyOf(r)
				hubs[fmt.Sprint(body["mac"])] = body
				return 200, object{"msg": "Hub added"}
			},
			"DELETE /harmony/{mac}": func(r *http.Request) (int, any) { delete(hubs, r.PathValue("mac")); return 204, nil },
		}.on("classic"),
		look: func(*simulator.Home) string {
			return fmt.Sprint(field(subscriptions, "attributeName"), field(hubs, "name"))
		},
		meddle: func(*simulator.Home) {
			subscriptions["s1"]["attributeName"], hubs["00:04:20:aa:bb:cc"]["name"] = "level", "Attic"
		},
		applied: "[switch] [Den]", destroyed: "[] []",
	}
}

func initialState() standIn {
	stored := map[string]object{}
	return standIn{
		options: routes{
			"GET /{name}": func(r *http.Request) (int, any) {
				if value := stored[r.PathValue("name")]; value != nil {
					return 200, value
				}
				return httpError(404)
			},
			"PUT /{name}": func(r *http.Request) (int, any) {
				stored[r.PathValue("name")] = bodyOf(r)
				delete(stored["access_key"], "grokerSubdomain")
				return 204, nil
			},
		}.on("classic"),
		variables: config.Variables{"access_key": config.StringVariable("key-123")},
		look: func(*simulator.Home) string {
			return fmt.Sprint(stored["bucket"]["bucketName"], " ", stored["access_key"]["accessKey"])
		},
		meddle:  func(*simulator.Home) { stored["bucket"]["bucketName"] = "null"; delete(stored, "access_key") },
		applied: "Garage key-123",
	}
}

func gideon() standIn {
	var level any = "No dimmer"
	return standIn{
		options: routes{
			"GET /light/status/12": func(*http.Request) (int, any) {
				return 200, object{"Status": "on", "Dim": object{"Level": level}, "Kelvin": nil}
			},
			"GET /light/dim/12/{level}": func(r *http.Request) (int, any) {
				was := level
				level = r.PathValue("level")
				return 200, object{"result_action": "200", "Level": was}
			},
		}.on("classic"),
		look: func(*simulator.Home) string { return fmt.Sprint(level) }, meddle: func(*simulator.Home) { level = 5 }, applied: "40",
	}
}

func smartAlarm() standIn {
	status := "disarmed"
	return standIn{
		options: routes{
			"GET /status": func(*http.Request) (int, any) { return 200, object{"status": status, "alarms": []string{}} },
			"GET /{verb}/{pin}": func(r *http.Request) (int, any) {
				if r.PathValue("pin") != "4711" {
					return httpError(403)
				}
				status = map[string]string{"armaway": "armed away", "armstay": "armed stay", "disarm": "disarmed"}[r.PathValue("verb")]
				return 200, object{"status": status, "alarms": []string{}}
			},
		}.on("classic"),
		variables: config.Variables{"pin": config.StringVariable("4711")},
		look:      func(*simulator.Home) string { return status }, meddle: func(*simulator.Home) { status = "armed stay" },
		applied: "armed away", destroyed: "disarmed",
	}
}

func modernDashboard() standIn {
	schedules := map[string]object{}
	return standIn{
		options: routes{
			"GET /schedules": func(*http.Request) (int, any) { return 200, object{"ok": true, "schedules": values(schedules)} },
			"POST /schedules/save": func(r *http.Request) (int, any) {
				body := bodyOf(r)
				id, _ := body["id"].(string)
				id = cmp.Or(id, fmt.Sprint("sc-", len(schedules)+1))
				body["id"], body["name"], body["onlyInModes"], body["nextFire"] = id, strings.TrimSpace(fmt.Sprint(body["name"])), []any{}, 1
				schedules[id] = body
				return 200, object{"ok": true, "id": id, "schedules": values(schedules)}
			},
			"POST /schedules/delete": func(r *http.Request) (int, any) {
				delete(schedules, fmt.Sprint(bodyOf(r)["id"]))
				return 200, object{"ok": true}
			},
		}.on("hubitat"),
		look:    func(*simulator.Home) string { return fmt.Sprint(field(schedules, "enabled")) },
		meddle:  func(*simulator.Home) { schedules["sc-1"]["enabled"] = false },
		applied: "[true]", destroyed: "[]",
	}
}

var makerAPI = simulator.Options{Platform: "hubitat", Lag: shortLag, RoomInsertHidesID: true}

func makerRoom() standIn {
	return standIn{
		options: makerAPI, applied: "2 Study", destroyed: "1 Kitchen",
		look:   func(h *simulator.Home) string { return fmt.Sprint(len(h.Rooms), " ", h.Rooms[len(h.Rooms)-1].Name) },
		meddle: func(h *simulator.Home) { h.Room("Study").Name = "Gym" },
	}
}

func makerMode() standIn {
	return standIn{
		options: makerAPI, applied: "Away",
		look: func(h *simulator.Home) string { return h.Mode(h.ModeID).Label }, meddle: func(h *simulator.Home) { h.ModeID = h.Mode("Night").ID },
	}
}

func makerAlarm() standIn {
	return standIn{
		options: makerAPI, applied: "armedAway",
		look: func(h *simulator.Home) string { return h.Alarm }, meddle: func(h *simulator.Home) { h.Alarm = "disarmed" },
	}
}

func makerVariable() standIn {
	return standIn{
		options: makerAPI, applied: "Zoë / Max",
		look:   func(h *simulator.Home) string { return fmt.Sprint(h.Variables["Guest name"]) },
		meddle: func(h *simulator.Home) { h.Variables["Guest name"] = "nobody" },
	}
}
