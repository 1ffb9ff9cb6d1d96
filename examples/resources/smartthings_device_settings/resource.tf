variable "porch_id" {
  type = string
}

resource "smartthings_room" "outside" {
  name = "Outside"
}

# A device that is relabelled here is best named by its id: a look-up by the
# old label would fail afterwards.
resource "smartthings_device_settings" "porch" {
  device_id = var.porch_id
  label     = "Porch light"
  room_id   = smartthings_room.outside.id
}
