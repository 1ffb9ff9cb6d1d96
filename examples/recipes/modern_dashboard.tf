locals {
  schedule = { name = "Porch", enabled = true, trigger = { type = "weekly", days = ["MON", "FRI"] } }
}

resource "smartthings_resource" "schedule" {
  path        = "/schedules"
  id_from     = ".id"
  body        = local.schedule
  create      = { path = "/schedules/save" }
  read        = { path = "/schedules", select = ".schedules[] | select(.id == $id)" }
  update      = { method = "POST", path = "/schedules/save", body = merge(local.schedule, { id = "{id}" }) }
  delete      = { method = "POST", path = "/schedules/delete", body = { id = "{id}" } }
  failed_when = ".ok == false"
}
