data "smartthings_request" "lit" {
  path   = "/switches"
  select = "map(select(.value == \"on\") | .name)"
}

output "lit" {
  value = data.smartthings_request.lit.output
}
