terraform {
  required_providers {
    smartthings = { source = "terraform.local/home/smartthings" }
  }
}

variable "classic_token" {}
variable "hubitat_token" {}

provider "smartthings" {
  credentials_file = "credentials.json"
}

provider "smartthings" {
  alias        = "classic"
  api_url      = "http://classic.test"
  access_token = var.classic_token
}

provider "smartthings" {
  alias        = "hub"
  platform     = "hubitat"
  endpoint_uri = "http://hubitat.test/apps/api/7"
  access_token = var.hubitat_token
}

resource "smartthings_resource" "bucket" {
  provider        = smartthings.classic
  path            = "/bucket"
  body            = { bucketName = "Garage", limit = 21.3, tags = toset(["a", "b"]) }
  body_wo         = { pin = "4711" }
  body_wo_version = 1
  sensitive       = true
}

resource "smartthings_resource" "schedule" {
  provider       = smartthings.classic
  location       = "Home"
  path           = "/schedules"
  id_from        = ".id"
  body           = { name = "Dusk", enabled = true }
  query          = { source = "terraform" }
  headers        = { X-Source = "terraform" }
  create         = { method = "POST" }
  update         = { idempotent = true }
  delete         = { path = "/schedules/{id}" }
  missing_when   = "$status == 404"
  failed_when    = ".ok == false"
  replace_on     = ["name"]
  ignore_order   = true
  settle_timeout = "30s"

  timeouts {
    create = "2m"
  }
}

resource "smartthings_resource" "porch" {
  provider = smartthings.classic
  path     = "/switches"
  update   = { path = "/switches/porch/on" }
  read     = { select = ".[] | select(.name == \"Porch\")" }
  expect   = { value = "on" }
}

resource "smartthings_hub_variable" "night_level" {
  provider = smartthings.hub
  name     = "Night level"
  value    = 30
}

resource "smartthings_room" "on_hub" {
  provider = smartthings.hub
  name     = "Den"
}

resource "smartthings_room" "study" {
  name = "Study"
}

resource "smartthings_device_settings" "hall" {
  device_id = "5ca1ab1e-c0de-4bed-8000-000000000009"
  label     = "Landing"
  room_id   = smartthings_room.study.id
}

resource "smartthings_device_state" "lit" {
  device_id  = smartthings_device_settings.hall.id
  attributes = { switch = "on", level = 100 }
}

resource "smartthings_mode" "holiday" {
  label = "Holiday"
}

resource "smartthings_current_mode" "away" {
  mode = "Away"
}

resource "smartthings_virtual_device" "guests" {
  name      = "Guests"
  prototype = "VIRTUAL_SWITCH"
}

resource "smartthings_rule" "pause" {
  name    = "Pause"
  actions = [{ sleep = 5 }]
}
