resource "smartthings_resource" "lamp" {
  path   = "/switches/12"
  body   = { command = "on" }
  read   = { select = ".[1]" } # The reply is [name, value].
  expect = "on"
}
