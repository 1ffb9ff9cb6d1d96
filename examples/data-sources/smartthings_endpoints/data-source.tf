data "smartthings_endpoints" "all" {}

output "uris" {
  value = { for e in data.smartthings_endpoints.all.endpoints : e.location_name => e.uri }
}
