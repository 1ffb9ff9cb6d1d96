resource "smartthings_virtual_device" "guests" {
  name      = "Guests staying"
  prototype = "VIRTUAL_SWITCH"
}
