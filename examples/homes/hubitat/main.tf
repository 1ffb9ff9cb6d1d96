terraform {
  required_providers {
    smartthings = { source = "terraform.local/home/smartthings" }
  }
}

# The Maker API's URL and token come from SMARTTHINGS_ENDPOINT_URI and HUBITAT_TOKEN.
provider "smartthings" {
  platform = "hubitat"
}

# Maker API cannot make rules. The sunset rule lives on the hub, and takes its
# settings from hub variables.
resource "smartthings_hub_variable" "sunset_rule" {
  for_each = {
    "Sunset offset" = -15
    "Night level"   = 30
  }
  name  = each.key
  value = each.value
}

# What has no typed resource is a few lines of the generic one.
resource "smartthings_resource" "alarm" {
  path   = "/hsm"
  update = { method = "GET", path = "/hsm/armNight" }
  expect = { hsm = "armedNight" }
}
