resource "smartthings_mode" "holiday" {
  label = "Holiday"
}
