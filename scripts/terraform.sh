#!/bin/sh
# Prints the path of terraform or tofu, fetching Terraform if there is neither.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)

for candidate in "${TF_ACC_TERRAFORM_PATH:-}" terraform tofu "$root/.tools/terraform"; do
	[ -n "$candidate" ] && command -v "$candidate" && exit 0
done

mkdir -p "$root/.tools"
if ! go -C "$root/tools" tool hc-install install -version 1.11.4 -path "$root/.tools" terraform >"$root/.tools/fetch.log" 2>&1; then
	echo "Neither terraform nor tofu is on PATH, and fetching Terraform failed (see .tools/fetch.log): install one of them." >&2
	exit 1
fi
echo "$root/.tools/terraform"
