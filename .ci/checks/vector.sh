#!/usr/bin/env bash
# Compares the vector code with the scalar code, and says so loudly if this processor lacks an instruction set.
# Its name sorts last, so that the warning stands at the end of CI's output.
set -euo pipefail
cd "$(dirname "$0")/../.."

log=$(go test -count 1 -v -run '^TestVector' ./pkg/reservoir ./pkg/swarm) || { echo "$log" && exit 1; }
grep -E -- '--- (PASS|SKIP)' <<<"$log" # fails if the tests have been renamed
if grep -q -- '--- SKIP' <<<"$log"; then
	cat >&2 <<'BANNER'
################################################################################
# WARNING: NOT ALL VECTOR CODE WAS TESTED. This processor has no AVX-512.
# Before a release, or after a change to pkg/reservoir or pkg/swarm, run
# .ci/checks/vector.sh on one that has.
################################################################################
BANNER
fi
