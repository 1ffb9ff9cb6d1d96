data "smartthings_device" "porch" {
  label = "Porch"
}

resource "smartthings_rule" "sunset" {
  name = "Porch light at sunset"
  actions = [{
    every = {
      specific = { reference = "Sunset" }
      actions = [{
        command = {
          devices  = [data.smartthings_device.porch.id]
          commands = [{ component = "main", capability = "switch", command = "on" }]
        }
      }]
    }
  }]
}
