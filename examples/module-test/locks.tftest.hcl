run "lock_up" {
  assert {
    condition     = keys(smartthings_device_state.locked) == ["Front Door"]
    error_message = "Every lock should be managed."
  }
}

run "look_again" {
  command = plan

  assert {
    condition     = alltrue([for device in data.smartthings_devices.locks.devices : device.attributes.lock == "locked"])
    error_message = "Every lock should report that it is locked."
  }
}
