data "smartthings_location" "this" {}

output "kitchen_id" {
  value = data.smartthings_location.this.rooms["Kitchen"]
}
