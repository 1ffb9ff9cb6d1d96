resource "smartthings_resource" "guest" {
  path   = provider::smartthings::path("hubvariables", "Guest name")
  update = { method = "GET", path = provider::smartthings::path("hubvariables", "Guest name", "Zoë / Max") }
  expect = { value = "Zoë / Max" }
}
