data "smartthings_devices" "locks" {
  capability = "lock"
}

output "unlocked" {
  value = [for d in data.smartthings_devices.locks.devices : d.label if lookup(d.attributes, "lock", "") != "locked"]
}
