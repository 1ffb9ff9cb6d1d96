# "/hubvariables/Guest%20name/A%2FB"
output "path" {
  value = provider::smartthings::path("hubvariables", "Guest name", "A/B")
}
