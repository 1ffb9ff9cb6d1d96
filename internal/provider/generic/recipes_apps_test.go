package generic_test

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"terraform-provider-smartthings/internal/provider/acctest"
	"terraform-provider-smartthings/internal/simulator"
)

// These stand-ins are published apps, which the simulator does not have.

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
	return standIn{
		options: options, applied: "on",
		look: func(*simulator.Home) string { return l.value }, meddle: func(*simulator.Home) { l.value = "off" },
	}
}

func tutorial() standIn {
	l := &lamp{}
	return l.in(acctest.Routes{
		"GET /switches": func(*http.Request) (int, any) {
			return 200, []object{{"name": "Desk", "value": "on"}, {"name": "Porch", "value": l.value}}
		},
		"PUT /switches/{word}": func(r *http.Request) (int, any) { return l.command(r.PathValue("word"), 400) },
	}.On("classic"))
}

func restfulSwitch() standIn {
	l := &lamp{}
	return l.in(acctest.Routes{
		"GET /switches":      func(*http.Request) (int, any) { return 200, object{"Lamp": l.value} },
		"GET /switches/12":   func(*http.Request) (int, any) { return 200, []string{"Lamp", l.value} },
		"GET /switches/{id}": func(*http.Request) (int, any) { return httpError(500) },
		"PUT /switches/12":   func(r *http.Request) (int, any) { return l.command(bodyOf(r)["command"], 400) },
	}.On("classic"))
}

func curb() standIn {
	l := &lamp{}
	return l.in(acctest.Routes{
		"GET /switches/12": func(*http.Request) (int, any) {
			state := object{"name": "switch", "value": l.value, "date": "2026-01-01"}
			return 200, object{"id": "12", "label": "Heater", "name": "Plug", "state": state}
		},
		"PUT /switches/12": func(r *http.Request) (int, any) { return l.command(bodyOf(r)["command"], 403) },
	}.On("classic"))
}

func homebridge() standIn {
	l, shared := &lamp{}, true
	app := l.in(acctest.Routes{
		"GET /12/attribute/switch": func(*http.Request) (int, any) {
			if !shared {
				return 200, object{"status": "Failure", "message": "Device not found"}
			}
			return 200, object{"currentValue": l.value}
		},
		"POST /deviceCmd": func(r *http.Request) (int, any) {
			body := bodyOf(r)
			if !shared || body["deviceId"] != "12" {
				return 200, object{"status": "Failure", "message": "Device Not Found"}
			}
			if _, refusal := l.command(body["command"], 500); refusal != nil {
				return 200, object{"status": "Failure", "message": "Unknown command"}
			}
			return 200, object{"status": "Success"}
		},
	}.On("hubitat"))
	app.lose, app.lost = func(*simulator.Home) { shared = false }, "smartthings_resource.lamp"
	return app
}

func gideonToggle() standIn {
	l := &lamp{}
	return l.in(acctest.Routes{
		"GET /outlets/12": func(*http.Request) (int, any) { return 200, object{"Device_state": l.value, "Current_watt": nil} },
		"GET /outlets/12/{word}": func(r *http.Request) (int, any) {
			if r.PathValue("word") != "toggle" {
				return 200, nil // Even on and off are ignored.
			}
			l.value = map[string]string{"on": "off", "off": "on"}[l.value]
			return 200, object{"Device_id": "12", "result_action": "200"}
		},
	}.On("classic"))
}

func ubi() standIn {
	state := object{}
	unsubscribe := func(r *http.Request) (int, any) { delete(state, r.PathValue("device")); return 200, nil }
	return standIn{
		options: acctest.Routes{
			"GET /state":         func(*http.Request) (int, any) { return 200, state },
			"GET /switches/{id}": func(*http.Request) (int, any) { return httpError(404) },
			"POST /switches/subscriptions": func(r *http.Request) (int, any) {
				if r.FormValue("deviceId") != "12" {
					return 200, nil
				}
				state["12"] = object{"callbackUrl": r.FormValue("callbackUrl")}
				return 201, object{"id": "s1", "deviceId": "12", "data": "switch", "callbackUrl": r.FormValue("callbackUrl")}
			},
			"GET /switches/subscriptions/{device}":    unsubscribe,
			"DELETE /switches/subscriptions/{device}": unsubscribe,
		}.On("classic"),
		look:    func(*simulator.Home) string { return fmt.Sprint(state) },
		meddle:  func(*simulator.Home) { state["12"] = object{"callbackUrl": "https://example.com/other"} },
		applied: "map[12:map[callbackUrl:https://example.com/hook]]", destroyed: "map[]",
	}
}

func beaconThings() standIn {
	names := object{}
	return standIn{
		options: acctest.Routes{
			"POST /beacons": func(r *http.Request) (int, any) {
				if beacon, given := bodyOf(r)["beacon"].(object); given {
					names[fmt.Sprintf("BeaconThings-%v-%v", beacon["major"], beacon["minor"])] = beacon["name"]
				}
				return 204, nil
			},
			"DELETE /beacons/{id}": func(r *http.Request) (int, any) { delete(names, r.PathValue("id")); return 204, nil },
		}.On("classic"),
		look:    func(*simulator.Home) string { return fmt.Sprint(names) },
		edit:    object{"beacon": object{"name": "Shed", "major": 1, "minor": 8}},
		applied: "map[BeaconThings-1-7:Hall]", edited: "map[BeaconThings-1-8:Shed]", destroyed: "map[]",
	}
}

func ifttt() standIn {
	subscriptions := object{}
	return standIn{
		options: acctest.Routes{
			"GET /subscriptions": func(*http.Request) (int, any) { return 200, subscriptions },
			"POST /switches/subscription": func(r *http.Request) (int, any) {
				body := bodyOf(r)
				subscriptions[fmt.Sprint(body["deviceId"])] = object{"callbackUrl": body["callbackUrl"]}
				return 201, nil
			},
			"DELETE /switches/subscriptions/{id}": func(r *http.Request) (int, any) {
				delete(subscriptions, r.PathValue("id"))
				return 204, nil
			},
		}.On("classic"),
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
	subscriptions, made, hasHub := map[string]object{}, 0, false
	return standIn{
		options: acctest.Routes{
			"GET /subscriptions": func(*http.Request) (int, any) { return 200, values(subscriptions) },
			"POST /subscriptions": func(r *http.Request) (int, any) {
				body := bodyOf(r)
				if body["deviceId"] != "12" || body["attributeName"] == nil {
					return 400, object{"msg": "No such device or attribute"}
				}
				if hasHub {
					delete(body, "callbackUrl")
				}
				made++
				id := fmt.Sprint("s", made)
				body["id"], body["handler"], subscriptions[id] = id, "deviceHandler", body
				return 201, body
			},
			"DELETE /subscriptions/{id}": func(r *http.Request) (int, any) { delete(subscriptions, r.PathValue("id")); return 204, nil },
		}.On("classic"),
		look: func(*simulator.Home) string { return fmt.Sprint(field(subscriptions, "attributeName")) },
		// A hub is registered, and from then on no reply has the callback.
		harmless: func(*simulator.Home) { hasHub = true; delete(subscriptions["s1"], "callbackUrl") },
		meddle:   func(*simulator.Home) { subscriptions["s1"]["attributeName"] = "level" },
		applied:  "[switch]", destroyed: "[]",
	}
}

func harmonyHub() standIn {
	hubs := map[string]object{}
	return standIn{
		options: acctest.Routes{
			"GET /harmony": func(*http.Request) (int, any) { return 200, values(hubs) },
			"POST /harmony": func(r *http.Request) (int, any) {
				body := bodyOf(r)
				if body["mac"] == nil || body["name"] == nil || body["callbackUrl"] == nil {
					return 400, object{"msg": "A field is missing"}
				}
				hubs[fmt.Sprint(body["mac"])] = body
				return 200, object{"msg": "Hub added"}
			},
			"DELETE /harmony/{mac}": func(r *http.Request) (int, any) { delete(hubs, r.PathValue("mac")); return 204, nil },
		}.On("classic"),
		look:    func(*simulator.Home) string { return fmt.Sprint(field(hubs, "name")) },
		meddle:  func(*simulator.Home) { hubs["00:04:20:aa:bb:cc"]["name"] = "Attic" },
		applied: "[Den]", destroyed: "[]",
	}
}

func initialState() standIn {
	stored := map[string]object{}
	return standIn{
		options: acctest.Routes{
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
		}.On("classic"),
		variables: object{"access_key": "key-123"},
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
		options: acctest.Routes{
			"GET /light/status/12": func(*http.Request) (int, any) {
				return 200, object{"Status": "on", "Dim": object{"Level": level}, "Kelvin": nil}
			},
			"GET /light/dim/12/{level}": func(r *http.Request) (int, any) {
				was := level
				level = r.PathValue("level")
				return 200, object{"result_action": "200", "Level": was}
			},
		}.On("classic"),
		look: func(*simulator.Home) string { return fmt.Sprint(level) }, meddle: func(*simulator.Home) { level = 5 }, applied: "40",
	}
}

func smartAlarm() standIn {
	status := "disarmed"
	return standIn{
		options: acctest.Routes{
			"GET /status": func(*http.Request) (int, any) { return 200, object{"status": status, "alarms": []string{}} },
			"GET /{verb}/{pin}": func(r *http.Request) (int, any) {
				if r.PathValue("pin") != "4711" {
					return httpError(403)
				}
				status = map[string]string{"armaway": "armed away", "armstay": "armed stay", "disarm": "disarmed"}[r.PathValue("verb")]
				return 200, object{"status": status, "alarms": []string{}}
			},
		}.On("classic"),
		variables: object{"pin": "4711"},
		look:      func(*simulator.Home) string { return status }, meddle: func(*simulator.Home) { status = "armed stay" },
		applied: "armed away", destroyed: "disarmed",
	}
}

// lightSchedule is what Modern Dashboard keeps of a schedule that sets lights by the clock, or nil if it refuses it.
// It keeps only the keys that it knows, and fills in the rest.
func lightSchedule(body object) object {
	trigger, _ := body["trigger"].(object)
	action, _ := body["action"].(object)
	days, _ := trigger["days"].([]any)
	states, _ := action["states"].([]any)
	kind, clock := cmp.Or[any](trigger["kind"], "daily"), cmp.Or[any](trigger["time"], "00:00")
	_, err := time.Parse("15:04", fmt.Sprint(clock))
	fires := kind == "daily" || kind == "weekly" && len(days) > 0
	if err != nil || !fires || cmp.Or[any](action["target"], "lights") != "lights" || len(states) == 0 {
		return nil
	}
	keptTrigger := object{"kind": kind, "when": "clock", "time": clock, "offsetMin": 0}
	if kind == "weekly" {
		for i, day := range days {
			days[i] = strings.ToUpper(fmt.Sprint(day))
		}
		keptTrigger["days"] = days
	}
	for i, entry := range states {
		state, _ := entry.(object)
		states[i] = object{"id": state["id"], "on": state["on"] == true, "level": state["level"]}
	}
	return object{
		"name": strings.TrimSpace(fmt.Sprint(body["name"])), "enabled": body["enabled"] == true, "onlyInModes": []any{}, "nextFire": 1,
		"trigger": keptTrigger, "action": object{"target": "lights", "states": states},
	}
}

func modernDashboard() standIn {
	schedules := map[string]object{}
	save := func(r *http.Request) (int, any) {
		body := bodyOf(r)
		schedule := lightSchedule(body)
		if schedule == nil {
			return 422, object{"ok": false, "error": "The trigger or the action is not valid"}
		}
		id, _ := body["id"].(string)
		id = cmp.Or(id, fmt.Sprint("sc-", len(schedules)+1))
		schedule["id"], schedules[id] = id, schedule
		return 200, object{"ok": true, "id": id, "schedules": values(schedules)}
	}
	return standIn{
		options: acctest.Routes{
			"GET /schedules":       func(*http.Request) (int, any) { return 200, object{"ok": true, "schedules": values(schedules)} },
			"POST /schedules":      save,
			"POST /schedules/save": save,
			"POST /schedules/delete": func(r *http.Request) (int, any) {
				delete(schedules, fmt.Sprint(bodyOf(r)["id"]))
				return 200, object{"ok": true}
			},
		}.On("hubitat"),
		look: func(*simulator.Home) string {
			return fmt.Sprint(field(schedules, "enabled"), field(schedules, "trigger"))
		},
		meddle:  func(*simulator.Home) { schedules["sc-1"]["enabled"] = false },
		applied: "[true] [map[days:[MON FRI] kind:weekly offsetMin:0 time:19:30 when:clock]]", destroyed: "[] []",
	}
}
