# There is no read by id and no update, so a change replaces it.
resource "smartthings_resource" "subscription" {
  path    = "/subscriptions"
  id_from = ".id"
  body    = { deviceId = "12", attributeName = "switch", callbackUrl = "https://example.com/hook" }
  read    = { path = "/subscriptions", select = ".[] | select(.id == $id)" }
  update  = { skip = true }
}

# One POST both creates and updates, by a key that you choose.
resource "smartthings_resource" "hub" {
  path       = "/harmony"
  id_from    = "$body.mac"
  body       = { mac = "00:04:20:aa:bb:cc", name = "Den", callbackUrl = "https://example.com/hub" }
  replace_on = ["mac"]
  read       = { path = "/harmony", select = ".[] | select(.mac == $id)" }
  update     = { method = "POST", path = "/harmony", idempotent = true }
}
