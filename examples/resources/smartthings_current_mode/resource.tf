resource "smartthings_current_mode" "this" {
  mode = "Away"
}
