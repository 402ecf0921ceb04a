#!/usr/bin/env bash
# Runs each page's `sh` blocks in order, in a copy of the checkout, and follows its links to files.
set -euo pipefail
cd "$(dirname "$0")/../.."
make -s build
export PATH=$PWD/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOBIN=$work/installed XDG_DATA_HOME=$work/data

while read -r page; do
	while read -r link; do
		[ -e "$(dirname "$page")/$link" ] || { echo "$page links to $link, which does not exist" >&2 && exit 1; }
	done < <(grep -oE '\]\([^)#]+' "$page" | cut -c3- | grep -v ://)

	script=$(awk '/^```/ { run = $0 == "```sh"; next } run' "$page")
	[ -n "$script" ] || continue
	rm -rf "$work/copy" && mkdir "$work/copy"
	git ls-files -z | tar --null -T - -c | tar -x -C "$work/copy"
	if ! (cd "$work/copy" && timeout 300 bash -eu -c "$script") >"$work/log" 2>&1 </dev/null; then
		tail -n 30 "$work/log"
		echo "a command in $page failed" >&2
		exit 1
	fi
	echo "$page: its commands ran"
done < <(git ls-files '*.md')
