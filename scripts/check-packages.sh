#!/bin/sh
# Checks that Terraform, with an empty home folder and no CLI configuration,
# finds what `make install` installs and what `make dist` packs.
set -eu
cd "$(dirname "$0")/.."
terraform=$(scripts/terraform.sh)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

make -s install dist MIRROR="$work/installed/.terraform.d/plugins" GOBIN="$work/bin" VERSION=1.2.3 >/dev/null
[ "$("$work/bin/terraform-provider-smartthings" version)" = "terraform-provider-smartthings 1.2.3" ]

packed=$(echo "$work"/installed/.terraform.d/plugins/*/*/* | sed 's|/installed/|/packed/|')
mkdir -p "$packed"
cp dist/* "$packed/"
(cd dist && shasum=$(command -v sha256sum || echo "shasum -a 256") && $shasum -c ./*SHA256SUMS >/dev/null)
rm -rf dist

for home in installed packed; do
	cp -R examples/homes/classic "$work/$home/project"
	for command in init validate; do
		env -i PATH="$PATH" HOME="$work/$home" CHECKPOINT_DISABLE=1 "$terraform" -chdir="$work/$home/project" "$command" >/dev/null
	done
done
echo "The installed and the packed provider both load."
