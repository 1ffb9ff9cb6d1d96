package snapshot

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"terraform-provider-smartthings/internal/client"
	"terraform-provider-smartthings/internal/document"
	"terraform-provider-smartthings/internal/home/capability"
	"terraform-provider-smartthings/internal/home/smartthings"
	"terraform-provider-smartthings/internal/scrub"
	"terraform-provider-smartthings/internal/survey"
)

// items reads every page of a list, and keeps some fields of each item.
func (t *taker) items(ctx context.Context, part survey.Part, request client.Request, kept fields) ([]Object, error) {
	request.Method, request.Scope = http.MethodGet, part.Scope
	all, err := survey.List(ctx, t.Survey, part, func(ctx context.Context, _ client.Freshness) ([]Object, error) {
		return client.Items[Object](ctx, t.App, request)
	})
	seen := map[string]bool{}
	return slices.DeleteFunc(kept.ofEach(all), func(item Object) bool { // A list that shifts between its pages repeats an item.
		id := cmp.Or(textOf(item, "deviceId"), textOf(item, "sceneId"), textOf(item, "roomId"), textOf(item, "id"))
		repeated := seen[id]
		seen[id] = true
		return repeated
	}), err
}

func (t *taker) inLocation(path string) client.Request {
	return client.Request{Path: path, Query: url.Values{"locationId": {t.App.LocationID}}}
}

func (t *taker) places(ctx context.Context) error {
	location, err := optional[Object](ctx, t, "locations", t.App.LocationID)
	if err != nil {
		return fmt.Errorf("reading the location: %w", err)
	}
	t.Location = Object{"locationId": t.App.LocationID, "name": t.App.LocationName}
	maps.Copy(t.Location, only("temperatureScale", "timeZoneId").of(location))

	under := "/locations/" + url.PathEscape(t.App.LocationID)
	if t.Rooms, err = t.items(ctx, survey.Rooms, client.Request{Path: under + "/rooms"}, only("roomId", "name")); err != nil {
		return err
	}
	modeFields := only("id", "label", "name")
	if t.Modes, err = t.items(ctx, survey.Modes, client.Request{Path: under + "/modes"}, modeFields); err != nil {
		return err
	}
	current, err := optional[Object](ctx, t, "locations", t.App.LocationID, "modes", "current")
	if err != nil {
		return fmt.Errorf("reading the current mode: %w", err)
	}
	t.CurrentMode = modeFields.of(current)
	t.Scenes, err = t.items(ctx, survey.Scenes, t.inLocation("/scenes"), only("sceneId", "sceneName"))
	t.Omit("Routines from the phone app, and what each scene does: neither can be read as text.")
	return err
}

func (t *taker) rules(ctx context.Context) (err error) {
	kept := only("id", "name", "actions", "sequence", "timeZoneId", "status", "executionLocation")
	t.Rules, err = t.items(ctx, survey.Rules, t.inLocation("/rules"), kept)
	for _, rule := range t.Rules {
		actions := scrub.Actions(rule["actions"])
		if !document.Identical(actions, rule["actions"]) {
			t.Omit("What may be a code or an address in the rule %q.", textOf(rule, "name"))
			rule["actions"] = actions
		}
	}
	return err
}

var deviceFields = only("deviceId", "name", "label", "roomId", "type", "manufacturerName", "deviceTypeName", "parentDeviceId").
	with("healthState", only("state")).
	with("components", only("id", "label").
		with("categories", only("name", "categoryType")).
		with("capabilities", only("id", "version", "status")))

func (t *taker) devices(ctx context.Context) error {
	request := t.inLocation("/devices")
	smartthings.IncludeStatus(&request)
	listed, err := t.items(ctx, survey.Devices, request, deviceFields)
	if err != nil {
		return err
	}
	t.Devices = make([]Device, len(listed))
	var lacking []*Device
	for i, entry := range listed {
		t.Devices[i].Listed = entry
		if !scrubListedStatus(entry) {
			lacking = append(lacking, &t.Devices[i])
		}
	}
	return t.statuses(ctx, lacking)
}

// scrubListedStatus reports whether the entry includes a status.
func scrubListedStatus(entry Object) (included bool) {
	for _, listed := range capabilitiesOf(entry) {
		if status, isObject := listed["status"].(Object); isObject {
			listed["status"], included = scrub.Status(textOf(listed, "id"), status), true
		} else {
			delete(listed, "status")
		}
	}
	return included
}

func capabilitiesOf(entry Object) (all []Object) {
	for _, component := range objectsIn(entry["components"]) {
		all = append(all, objectsIn(component["capabilities"])...)
	}
	return all
}

func (t *taker) statuses(ctx context.Context, devices []*Device) error {
	type status struct{ Components map[string]map[string]Object }
	err := t.each(ctx, "status", len(devices), func(ctx context.Context, i int) error {
		reply, err := optional[*status](ctx, t, "devices", textOf(devices[i].Listed, "deviceId"), "status")
		if err != nil && !isDevicesOwnFault(err) {
			return fmt.Errorf("reading the status of %q: %w", devices[i].label(), err)
		}
		if reply == nil {
			return nil
		}
		components := Object{}
		for id, capabilities := range reply.Components {
			scrubbed := Object{}
			for capabilityID, attributes := range capabilities {
				scrubbed[capabilityID] = scrub.Status(capabilityID, attributes)
			}
			components[id] = scrubbed
		}
		devices[i].Status = Object{"components": components}
		return nil
	})
	var unread []string
	for _, device := range devices {
		if device.Status == nil {
			unread = append(unread, device.label())
		}
	}
	t.omitUnread("status of these devices", unread)
	return err
}

func (d Device) label() string { return cmp.Or(textOf(d.Listed, "label"), textOf(d.Listed, "name")) }

// capabilities fetches the standard definitions in one call, and each that this does not bring in its own.
func (t *taker) capabilities(ctx context.Context) error {
	versions := map[string]string{}
	for _, device := range t.Devices {
		for _, listed := range capabilitiesOf(device.Listed) {
			versions[textOf(listed, "id")] = cmp.Or(textOf(listed, "version"), "1")
		}
	}
	delete(versions, "")
	ids := slices.Sorted(maps.Keys(versions))
	standard := t.queryStandard(ctx, ids, versions)
	definitions := make([]Object, len(ids))
	err := t.each(ctx, "capability", len(ids), func(ctx context.Context, i int) (err error) {
		if definitions[i] = standard[ids[i]]; definitions[i] == nil {
			definitions[i], err = optional[Object](ctx, t, "capabilities", ids[i], versions[ids[i]])
		}
		if err != nil && !isDevicesOwnFault(err) {
			return fmt.Errorf("reading the capability %s: %w", ids[i], err)
		}
		return nil
	})
	var unread []string
	for i, definition := range definitions {
		if definition == nil {
			unread = append(unread, ids[i])
			continue
		}
		definition = only("version", "status", "name", "attributes", "commands").of(definition)
		definition["id"] = ids[i] // Commands go to the id that the device lists.
		t.Capabilities = append(t.Capabilities, definition)
	}
	t.omitUnread("definitions of these capabilities", unread)
	return err
}

// queryStandard reports no failure, since what it does not bring is fetched alone.
func (t *taker) queryStandard(ctx context.Context, ids []string, versions map[string]string) map[string]Object {
	var query []any
	for _, id := range ids {
		if capability.IsStandard(id) { // A namespaced id can spoil the whole query.
			query = append(query, Object{"capabilityId": id, "version": json.Number(versions[id])})
		}
	}
	if len(query) == 0 {
		return nil
	}
	t.Announce("the capabilities")
	ctx, cancel := context.WithTimeout(ctx, survey.Patience)
	defer cancel()
	request := client.Request{Method: http.MethodPost, Path: "/capabilities/query", Role: client.Read}
	request.SetJSON(document.Encode(Object{"query": query}))
	reply, _ := client.Get[struct{ Items []Object }](ctx, t.App, request)
	byID := map[string]Object{}
	for _, definition := range reply.Items {
		byID[textOf(definition, "id")] = definition
	}
	return byID
}
