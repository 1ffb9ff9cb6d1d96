resource "smartthings_resource" "bucket" {
  path = "/bucket"
  body = { bucketKey = "k1", bucketName = "Garage" }
}

variable "access_key" {
  type      = string
  ephemeral = true
}

resource "smartthings_resource" "access_key" {
  path            = "/access_key"
  body_wo         = { accessKey = var.access_key, grokerSubdomain = "groker" }
  body_wo_version = 1
}
