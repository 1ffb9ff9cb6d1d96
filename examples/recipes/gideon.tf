resource "smartthings_resource" "dimmer" {
  path   = "/light/status/12"
  update = { method = "GET", path = "/light/dim/12/40" }
  expect = { Dim = { Level = 40 } }
}
