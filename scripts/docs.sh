#!/bin/sh
# Generates docs/ from templates/, examples/ and the schema, and validates it.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
schema=$(mktemp)
trap 'rm -f "$schema"' EXIT

cd "$root/tools"
go run ./schema >"$schema"
go tool tfplugindocs generate --provider-dir "$root" --provider-name smartthings --providers-schema "$schema" >/dev/null
go tool tfplugindocs validate --provider-dir "$root" --provider-name smartthings --providers-schema "$schema" >/dev/null
