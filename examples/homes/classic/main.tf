terraform {
  required_providers {
    smartthings = { source = "terraform.local/home/smartthings" }
  }
}

# The host and the token come from SMARTTHINGS_API_URL and SMARTTHINGS_TOKEN.
provider "smartthings" {}

data "smartthings_endpoints" "all" {}

# Written as a command, and read from a list in other words.
resource "smartthings_resource" "porch" {
  path   = "/switches"
  update = { path = "/switches/porch/on" }
  read   = { select = ".[] | select(.name == \"Porch\")" }
  expect = { value = "on" }
}

# A member of a collection.
resource "smartthings_resource" "schedule" {
  path    = "/schedules"
  id_from = ".id"
  body    = { name = "Porch at dusk", enabled = true }
}

output "endpoints" {
  value = { for e in data.smartthings_endpoints.all.endpoints : e.location_name => e.uri }
}

output "uri" {
  value = data.smartthings_endpoints.all.uri
}
