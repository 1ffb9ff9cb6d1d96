resource "smartthings_hub_variable" "night_level" {
  name  = "Night level"
  value = 30
}
