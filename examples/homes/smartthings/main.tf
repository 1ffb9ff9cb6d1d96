terraform {
  required_providers {
    smartthings = { source = "terraform.local/home/smartthings" }
  }
}

# The token comes from the stored login, or from SMARTTHINGS_TOKEN.
provider "smartthings" {
  platform = "smartthings"
}

resource "smartthings_mode" "holiday" {
  label = "Holiday"
}

resource "smartthings_virtual_device" "guests" {
  name      = "Guests staying"
  prototype = "VIRTUAL_SWITCH"
  room_id   = smartthings_room.all["Hall"].id
}

resource "smartthings_rule" "sunset" {
  name    = "Porch light at sunset"
  actions = yamldecode(templatefile("${path.module}/sunset.yaml", { light = data.smartthings_device.all["Porch"].id }))
}
