#!/bin/sh
# Generates docs/ from templates/, examples/ and the schema, and validates it.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
schema=$(mktemp)
trap 'rm -f "$schema"' EXIT

cd "$root/tools"
go run ./schema >"$schema"
for command in generate validate; do
	log=$(go tool tfplugindocs "$command" --provider-dir "$root" --provider-name smartthings --providers-schema "$schema" 2>&1) ||
		{ echo "$log" >&2; exit 1; }
done
