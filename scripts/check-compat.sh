#!/usr/bin/env bash
# Fails if the proto API, an HTTP route, an exported Go name or a flag of the last release is gone or changed.
# The release is the last commit that changed .ci/released. Needs buf and apidiff on PATH, and bin/ built.
set -euo pipefail
cd "$(dirname "$0")/.."

release=$(git log -1 --format=%H -- .ci/released)
if [ -z "$release" ] || [ "$(git rev-parse --is-shallow-repository)" = true ]; then
	echo "the release commit is not here: fetch the whole history" >&2
	exit 1
fi
old=$(mktemp -d)
trap 'rm -rf "$old"' EXIT
git archive "$release" | tar -x -C "$old"

# refuse WHAT LINES fails if there are any lines.
refuse() {
	if [ -n "$2" ]; then
		printf '%s since release %s:\n%s\n' "$1" "$(cat .ci/released)" "$2" >&2
		exit 1
	fi
}

buf breaking --against "$old"

routes() { grep selector: "$1/proto/http.yaml" | sort; }
refuse "HTTP routes changed" "$(comm -23 <(routes "$old") <(routes .))"

module=$(go list -m)
(cd "$old" && apidiff -m -w api.data "$module" 2>/dev/null)
apidiff -m -w "$old/now.data" "$module" 2>/dev/null
changes=$(apidiff -m -incompatible "$old/api.data" "$old/now.data" 2>/dev/null)
refuse "Go names changed" "$changes"

# flags FOLDER PROGRAM [COMMAND...] lists the flags in a command's help, and in those of its subcommands.
flags() {
	local help command
	help=$("$1/$2" "${@:3}" --help)
	sed -nE "s/^ +(-[a-z], )?(--[a-z-]+).*/${*:2} \2/p" <<<"$help"
	while read -r command; do
		flags "$@" "$command"
	done < <(sed -nE '/Commands:$/,/Flags:$/ s/^  ([a-z-]+) .*/\1/p' <<<"$help" | grep -vx help)
}
(cd "$old" && go build -trimpath -o bin/ ./services/cmd/...)
for program in "$old"/bin/*; do
	before=$(flags "$old/bin" "${program##*/}" | sort)
	refuse "Flags are gone" "$(comm -23 <(echo "${before:?}") <(flags bin "${program##*/}" | sort))"
done
echo "compatible with release $(cat .ci/released)"
