#!/usr/bin/env bash
# A result must have the same bits on every processor. On arm64, Go fuses a product with a sum unless it is
# written float64(x*y), and math's transcendental functions differ. This looks for both in the assembly.
set -euo pipefail
listing=$(GOOS=linux GOARCH=arm64 CGO_ENABLED=0 go build -trimpath -gcflags=-S ./pkg/{reservoir,swarm,planning} \
	./internal/{calendar,curve,field,objective} ./internal/plan/... 2>&1)
if ! grep -qE 'scorer\.go:[0-9]+\)\s+FMULD' <<<"$listing"; then
	echo "the compiler gave no assembly listing" >&2
	exit 1
fi
if grep -E '\sFN?M(ADD|SUB)D\s|CALL\s+math\.([eE]xp|[pP]ow|[lL]og|[sS]in|[cC]os|[tT]an)' <<<"$listing"; then
	echo "these lines compute differently from one processor to another" >&2
	exit 1
fi
echo "no fused or processor-dependent arithmetic"
