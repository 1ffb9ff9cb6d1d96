data "smartthings_endpoints" "all" {}

output "uris" {
  value = { for e in data.smartthings_endpoints.all.endpoints : coalesce(e.location_name, e.installation_id) => e.uri }
}
