#!/usr/bin/env bash
# Submits a synthetic case as a job over HTTP, watches it and prints the schedule.
# Usage: optimize.sh http://HOST:PORT
set -euo pipefail
jobs="${1:?usage: optimize.sh http://HOST:PORT}/v1/jobs"

# The token goes through a pipe: arguments are visible to other users.
call() {
	curl --silent --show-error --fail-with-body --no-buffer \
		--header @<(echo "Authorization: Bearer ${TAILRACE_TOKEN:-}") "$@"
}

id=$(call --json @"$(dirname "$0")/request.json" "$jobs" | jq -er '.job.id // error(.message)')
call "$jobs/$id/watch" |
	jq -r --unbuffered '.result.job // error(.error.message) | "\(.state) \(100 * (.progress.fraction // 0) | floor) %"' >&2
call "$jobs/$id" | jq -r '
	if .job.state != "JOB_STATE_SUCCEEDED" then error("\(.job.state) \(.job.error)") else . end
	| .result.runs[0]
	| (.reservoirs[0].periods[] | "\(.start)  plan \(.plan_kwh | round) kWh  schedule \(.energy_kwh | round) kWh"),
	  "deviation \(.deviation)"'
