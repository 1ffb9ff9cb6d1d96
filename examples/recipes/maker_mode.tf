data "smartthings_request" "away" {
  path   = "/modes"
  select = ".[] | select(.name == \"Away\") | .id"
}

resource "smartthings_resource" "mode" {
  path   = "/modes"
  update = { method = "GET", path = "/modes/${data.smartthings_request.away.output}" }
  read   = { select = ".[] | select(.active) | .name" }
  expect = "Away"
}
