# Benchmarks against release 0.1.0 and general optimisers. The Debian packages that
# they need are listed in .ci/packages/bench.txt.
BENCH := /usr/bin/python3 scripts/bench/bench.py
PEERS := build/bench/pagmo_peer build/bench/ipopt_peer
PEER_FLAGS := -std=c++17 -O3 -march=native -DNDEBUG -Wall -Wl,--as-needed
# The commit of release 0.1.0, against which the targets are set.
FIRST_RELEASE := 5b56bda8766ddf348c5b87b0aa8433d667113a2b

.PHONY: bench bench-check

bench: build $(PEERS) build/bench/tailrace-0.1.0 ## Print the tables of docs/performance.md; BENCHFLAGS=--help lists the options.
	$(BENCH) $(BENCHFLAGS)

bench-check: build $(PEERS) ## Check that the peers' models agree with tailrace's.
	$(BENCH) --check

build/bench/pagmo_peer: scripts/bench/pagmo_peer.cc scripts/bench/problem.h
	@mkdir -p $(@D)
	$(CXX) $(PEER_FLAGS) -o $@ $< -lpagmo -lboost_serialization

build/bench/ipopt_peer: scripts/bench/ipopt_peer.cc scripts/bench/problem.h
	@mkdir -p $(@D)
	$(CXX) $(PEER_FLAGS) $$(pkg-config --cflags ipopt) -o $@ $< -lipopt

# The source is unpacked outside the module, where no linter or test will find it.
build/bench/tailrace-0.1.0:
	@git cat-file -e $(FIRST_RELEASE) || { echo "release 0.1.0 is not here: fetch the whole history" >&2; exit 1; }
	source=$$(mktemp -d) && trap 'rm -rf "$$source"' EXIT && git archive $(FIRST_RELEASE) | tar -x -C "$$source" && \
		go -C "$$source" build -o $(abspath $@) ./services/cmd/tailrace
