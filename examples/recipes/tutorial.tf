resource "smartthings_resource" "all_on" {
  path   = "/switches"
  update = { path = "/switches/on" }
  read   = { select = "map(.value) | unique" }
  expect = ["on"]
}
