#!/usr/bin/env bash
# Writes a release archive to dist/ for each OS/ARCH given, and their checksums.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(sed -n 's/^const Version = "\(.*\)"$/\1/p' internal/version/version.go)
rm -rf dist && mkdir dist
for platform in "$@"; do
	name=tailrace_${version:?}_${platform/\//_}
	folder=build/dist/$name
	rm -rf "$folder" && mkdir -p "$folder"
	GOOS=${platform%/*} GOARCH=${platform#*/} CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o "$folder/" ./services/cmd/...
	cp -R README.md README.zh.md CONTRIBUTING.md docs proto "$folder"
	mkdir "$folder/examples" && cp -R examples/*.yaml examples/tables examples/clients "$folder/examples"
	if [[ $platform == windows/* ]]; then
		(cd build/dist && zip -qr "../../dist/$name.zip" "$name")
	else
		tar -C build/dist -czf "dist/$name.tar.gz" "$name"
	fi
	rm -rf "$folder"
	echo "$name"
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum tailrace_*; else shasum -a 256 tailrace_*; fi >checksums.txt
