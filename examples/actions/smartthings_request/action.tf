variable "scene_id" {
  type = string
}

# Run it with: terraform apply -invoke=action.smartthings_request.good_night
action "smartthings_request" "good_night" {
  config {
    method = "POST"
    path   = provider::smartthings::path("scenes", var.scene_id, "execute")
  }
}
