#!/usr/bin/env bash
# Runs every example client against an optimizer with a replica and a token.
# Each must show progress, print the schedule and get the command line's deviation.
set -euo pipefail
cd "$(dirname "$0")/../.."
make -s -j2 build clients
go build -trimpath -o build/clients/optimize-go ./examples/clients/go

work=$(mktemp -d)
servers=()
trap 'kill "${servers[@]}"; wait; rm -rf "$work"' EXIT

# address LOG PORT waits for a server to log where it listens.
address() {
	for _ in $(seq 300); do
		jq -eRr --arg port "$2" 'fromjson? | select(.msg == "listening") | .[$port]' "$1" | grep . && return
		sleep 0.1
	done
	cat "$1" >&2
	return 1
}

touch "$work/replica.log" "$work/optimizer.log"
bin/tailrace-simulation --listen 127.0.0.1:0 2>"$work/replica.log" &
servers+=($!)
replica=$(address "$work/replica.log" grpc)
export TAILRACE_TOKEN=example-token
bin/tailrace-optimizer --listen 127.0.0.1:0 --http 127.0.0.1:0 --simulators "$replica" --data-dir "$work/data" 2>"$work/optimizer.log" &
servers+=($!)
grpc=$(address "$work/optimizer.log" grpc)
http=$(address "$work/optimizer.log" http)

want=$(bin/tailrace optimize examples/clients/case.yaml --format json | jq -e '.runs[0].deviation')

# check NAME COMMAND... runs one client. jq compares the deviations as doubles.
check() {
	local name=$1
	shift
	if timeout 120 "$@" >"$work/out" 2>"$work/err" && grep -q % "$work/err" && [ "$(grep -c kWh "$work/out")" = 6 ] &&
		jq -en "$want > 0 and $want == $(sed -n 's/^deviation //p' "$work/out")" >/dev/null; then
		echo "$name: deviation $want"
	else
		cat "$work/err" "$work/out"
		echo "$name: want progress, six periods and deviation $want" >&2
		exit 1
	fi
}

check Go build/clients/optimize-go "$grpc"
check Python env PYTHONPATH=build/stubs/python /usr/bin/python3 examples/clients/python/optimize.py "$grpc"
check Java java -jar build/clients/optimize.jar "$grpc"
check C++ build/clients/optimize-cpp "$grpc"
check curl examples/clients/curl/optimize.sh "http://$http"
