resource "smartthings_resource" "study" {
  path    = "/rooms"
  id_from = ".id"
  create  = { method = "GET", path = "/room/insert", query = { name = "Study" } }
  update  = { method = "GET", path = "/room/update/{id}", query = { name = "Study", deviceIds = "" } }
  delete  = { method = "GET", path = "/room/delete/{id}" }
  expect  = { name = "Study" }

  # The insert may give no id, and then the room is found by its name.
  read = {
    path   = "/rooms"
    select = ".[] | select(if $id then \"\\(.id)\" == $id else .name == \"Study\" end)"
  }
}
