# A setting always exists: PUT and GET on path. Destroy only forgets it.
resource "smartthings_resource" "bucket" {
  path = "/bucket"
  body = { bucketKey = "k1", bucketName = "Garage" }
}

# A member of a collection, because id_from is set.
resource "smartthings_resource" "schedule" {
  path    = "/schedules"
  id_from = ".id"
  body    = { name = "Porch at dusk", enabled = true }
}

# Written as a command, and read from a list in other words.
resource "smartthings_resource" "porch" {
  path   = "/switches"
  update = { path = "/switches/porch/on" }
  read   = { select = ".[] | select(.name == \"Porch\")" }
  expect = { value = "on" }
}
