#!/usr/bin/env bash
# Checks that the benchmark's peers still solve the same problem as tailrace. Nothing is timed.
set -euo pipefail
cd "$(dirname "$0")/../.."

make -j2 bench-check
