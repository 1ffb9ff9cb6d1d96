ephemeral "smartthings_request" "key" {
  location = "Home"
  path     = "/access_key"
  select   = ".accessKey"
}

# The key is copied to another home without entering plan or state.
resource "smartthings_resource" "key" {
  location        = "Cabin"
  path            = "/access_key"
  body_wo         = { accessKey = ephemeral.smartthings_request.key.output }
  body_wo_version = 1
}
