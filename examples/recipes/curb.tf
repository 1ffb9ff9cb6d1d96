resource "smartthings_resource" "heater" {
  path   = "/switches/12"
  body   = { command = "on" }
  expect = { state = { value = "on" } }
}
