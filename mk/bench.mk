# Benchmarks against general optimisers. The Debian packages that they need are
# listed in .ci/packages/bench.txt.
BENCH := /usr/bin/python3 scripts/bench/bench.py

.PHONY: bench bench-check

bench: build build/bench/pagmo_peer ## Time tailrace against pagmo and pyswarms, and at ten times the usual sizes.
	go build -trimpath -tags purego -o build/bench/tailrace-purego ./services/cmd/tailrace
	$(BENCH) $(BENCHFLAGS)

bench-check: build build/bench/pagmo_peer ## Check that the peers' models agree with tailrace's.
	$(BENCH) --check

build/bench/pagmo_peer: scripts/bench/pagmo_peer.cc
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -O3 -march=native -DNDEBUG -Wall -o $@ $< -Wl,--as-needed -lpagmo -lboost_serialization
