package simulator

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
)

func makerDevice(d *Device) Object {
	return Object{"id": d.ID, "name": d.Name, "label": d.Label, "type": d.Name}
}

// makerValue is an attribute's value. A structured one is JSON inside a string.
func makerValue(value any) any {
	if list, ok := value.([]string); ok {
		text, _ := json.Marshal(list) // Strings always encode.
		return string(text)
	}
	return value
}

func (m maker) listDevices(*http.Request) (any, int) {
	return each(m.home.Devices, makerDevice), http.StatusOK
}

// listAllDevices has attributes as a map, in which every value is a string.
func (m maker) listAllDevices(*http.Request) (any, int) {
	return each(m.home.Devices, func(d *Device) Object {
		attributes, names := Object{}, []string{}
		for name, value := range d.Attributes {
			if attributes[name] = nil; value != nil {
				attributes[name] = fmt.Sprint(makerValue(value))
			}
		}
		for _, name := range d.Capabilities {
			names = append(names, capabilities[name].hubitatName)
		}
		device := makerDevice(d)
		maps.Copy(device, Object{"model": nil, "manufacturer": nil, "capabilities": names, "attributes": attributes})
		return device
	}), http.StatusOK
}

func (m maker) onDevice(next func(*Device, *http.Request) (any, int)) func(*http.Request) (any, int) {
	return func(r *http.Request) (any, int) {
		if device := first(m.home.Devices, func(d *Device) bool { return d.ID == r.PathValue("id") }); device != nil {
			return next(device, r)
		}
		return nil, http.StatusNotFound
	}
}

// getDevice has attributes as a list, in which one repeats, and capabilities of mixed types.
func (m maker) getDevice(d *Device, _ *http.Request) (any, int) {
	names := slices.Sorted(maps.Keys(d.Attributes))
	device, mixed := makerDevice(d), []any{}
	for _, name := range d.Capabilities {
		mixed = append(mixed, capabilities[name].hubitatName, Object{"attributes": []Object{{"name": names[0], "dataType": nil}}})
	}
	device["capabilities"] = mixed
	device["attributes"] = each(append(names, names[0]), func(name string) Object {
		kind := "STRING"
		if _, isNumber := d.Attributes[name].(float64); isNumber {
			kind = "NUMBER"
		}
		return Object{"name": name, "currentValue": makerValue(d.Attributes[name]), "dataType": kind}
	})
	return device, http.StatusOK
}

func (m maker) commandDevice(d *Device, r *http.Request) (any, int) {
	name, arguments := r.PathValue("command"), r.PathValue("arguments")
	commands := d.commands(name)
	switch {
	case name == "attribute":
		return Object{"id": d.ID, "attribute": arguments, "value": makerValue(d.Attributes[arguments])}, http.StatusOK
	case name == "setLabel":
		d.Label = r.FormValue("label")
	case name == "deleteDevice":
		m.home.Devices = without(m.home.Devices, d)
	case len(commands) == 0:
		return nil, http.StatusNotFound
	}
	for _, command := range commands {
		effect, err := d.prepare(command, strings.FieldsFunc(arguments, func(r rune) bool { return r == ',' }))
		if err != nil {
			return nil, http.StatusInternalServerError
		}
		m.later(effect)
	}
	return m.getDevice(d, r) // It may still show the old state.
}
