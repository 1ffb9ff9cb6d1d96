data "smartthings_device" "thermostat" {
  label = "Thermostat"
}

output "temperature" {
  value = tonumber(data.smartthings_device.thermostat.attributes.temperature)
}
