variable "pin" {
  type      = string
  sensitive = true
}

resource "smartthings_resource" "alarm" {
  path      = "/status"
  update    = { method = "GET", path = provider::smartthings::path("armaway", var.pin) }
  delete    = { method = "GET", path = provider::smartthings::path("disarm", var.pin) }
  expect    = { status = "armed away" }
  sensitive = true
}
