terraform {
  required_providers {
    smartthings = { source = "terraform.local/home/smartthings" }
  }
}

# SmartThings, with the login that the login command stored.
provider "smartthings" {
  platform = "smartthings"
}

# A Hubitat hub's Maker API, with its token in HUBITAT_TOKEN.
provider "smartthings" {
  alias        = "hub"
  platform     = "hubitat"
  endpoint_uri = "http://192.168.1.10/apps/api/7"
}
