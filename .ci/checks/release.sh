#!/usr/bin/env bash
# Checks the promises of the last release, and the three ways to take Tailrace: from an archive, by go install
# in a clone, and as a library.
set -euo pipefail
cd "$(dirname "$0")/../.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

make check-compat

# starts PROGRAM makes and runs a first case, far from the checkout.
starts() {
	cd "$(mktemp -d -p "$work")"
	"$1" init mine >/dev/null
	"$1" optimize mine/case.yaml --format json | grep '"SCHEME_F4_OPTIMIZED"' >/dev/null
	echo "$("$1" --version) runs from $1"
}

make dist PLATFORMS="$(go env GOOS)/$(go env GOARCH)"
(cd dist && sha256sum --check checksums.txt)
tar -xzf dist/*.tar.gz -C "$work"
(starts "$work"/tailrace_*/tailrace)

git clone -q "file://$root" "$work/clone"
(cd "$work/clone" && GOBIN=$work/installed go install ./services/cmd/...)
(starts "$work/installed/tailrace")

mkdir "$work/user" && cd "$work/user"
cp "$root/examples/library/main.go" .
mkdir client && cp "$root/examples/clients/go/main.go" client
go mod init example.org/user 2>/dev/null
go work init . "$work/clone"
go vet ./client
go run . "$root/examples/dalong.yaml" | grep 'p90: deviation 1.4355'
