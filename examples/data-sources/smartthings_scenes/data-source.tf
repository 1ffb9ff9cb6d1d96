data "smartthings_scenes" "all" {}

output "scene_ids" {
  value = { for scene in data.smartthings_scenes.all.scenes : scene.name => scene.id }
}
