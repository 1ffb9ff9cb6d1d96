# This file works on both SmartThings and Hubitat.

locals {
  room_of = {
    "Porch"      = "Outside"
    "Hall"       = "Hall"
    "Front Door" = "Hall"
    "Thermostat" = "Living room"
  }
}

data "smartthings_device" "all" {
  for_each = local.room_of
  label    = each.key
}

resource "smartthings_room" "all" {
  for_each = toset(values(local.room_of))
  name     = each.key
}

resource "smartthings_device_settings" "all" {
  for_each  = local.room_of
  device_id = data.smartthings_device.all[each.key].id
  room_id   = smartthings_room.all[each.value].id
}

resource "smartthings_device_state" "all" {
  for_each = {
    "Porch"      = { switch = "on" }
    "Hall"       = { switch = "on", level = 40 }
    "Thermostat" = { thermostatMode = "heat", heatingSetpoint = 20.5 }
    "Front Door" = { lock = "locked" }
  }
  device_id  = data.smartthings_device.all[each.key].id
  attributes = each.value
}

resource "smartthings_current_mode" "this" {
  mode = "Night"
}

output "porch_id" {
  value = data.smartthings_device.all["Porch"].id
}
