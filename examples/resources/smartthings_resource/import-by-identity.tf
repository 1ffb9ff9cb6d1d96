import {
  to       = smartthings_resource.schedule
  identity = { path = "/schedules", id = "42" }
}
