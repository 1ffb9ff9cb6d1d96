resource "smartthings_resource" "alarm" {
  path           = "/hsm"
  update         = { method = "GET", path = "/hsm/armAway" }
  expect         = { hsm = "armedAway" }
  settle_timeout = "90s" # It reads armingAway during the exit delay.
}
