resource "smartthings_room" "study" {
  name = "Study"
}
