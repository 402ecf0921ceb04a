#!/usr/bin/env bash
# Runs an optimizer on 127.0.0.1:PORT (default 7400) and two replicas on the next
# two ports, until Ctrl-C or until one of the three exits.
set -euo pipefail
cd "$(dirname "$0")/.."

port=${1:-7400}
replicas=("127.0.0.1:$((port + 1))" "127.0.0.1:$((port + 2))")
export TAILRACE_LOG_FORMAT=${TAILRACE_LOG_FORMAT:-text}

pids=()
stop() {
	kill "${pids[@]}" 2>/dev/null || true
	wait
}
trap stop EXIT
trap 'exit 0' INT TERM

for replica in "${replicas[@]}"; do
	bin/tailrace-simulation --listen "$replica" &
	pids+=($!)
done
bin/tailrace-optimizer --listen "127.0.0.1:$port" --simulators "${replicas[0]},${replicas[1]}" &
pids+=($!)

echo "Try: bin/tailrace compare examples/dalong.yaml --server 127.0.0.1:$port"
# The bash of macOS has no `wait -n`.
while sleep 0.2; do
	for pid in "${pids[@]}"; do
		kill -0 "$pid" 2>/dev/null || exit 1
	done
done
