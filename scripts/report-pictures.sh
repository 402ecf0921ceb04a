#!/usr/bin/env bash
# Remakes the README's pictures of a report. Needs Chromium, pngquant and a Chinese font
# (on Debian: chromium pngquant fonts-noto-cjk).
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/tailrace" ./services/cmd/tailrace
mkdir -p docs/images

# picture CASE LANGUAGE FILE HEIGHT
picture() {
	"$work/tailrace" optimize "$1" --scenario p90 --lang "$2" --out "$work/report.html"
	# Chromium's sandbox does not start under root, and the page is our own.
	chromium --headless --no-sandbox --disable-gpu --disable-background-networking --hide-scrollbars \
		--user-data-dir="$work/profile" --window-size="1120,$4" --screenshot="$work/shot.png" \
		"file://$work/report.html" >"$work/log" 2>&1 || { cat "$work/log" >&2; exit 1; }
	pngquant --force --strip --nofs --output "docs/images/$3" 128 "$work/shot.png"
}

picture examples/dalong.yaml en report.png 1058
# The same case with its names in Chinese.
sed 's/^name: .*/name: 大隆水库 2023年/; s/name: ecological/name: 生态/; s/name: urban/name: 城市/; s/name: irrigation/name: 灌溉/' \
	examples/dalong.yaml >"$work/dalong.yaml"
picture "$work/dalong.yaml" zh report.zh.png 1014
