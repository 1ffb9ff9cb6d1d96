data "smartthings_device" "hall" {
  label = "Hall"
}

resource "smartthings_device_state" "hall" {
  device_id  = data.smartthings_device.hall.id
  attributes = { switch = "on", level = 40 }
}
