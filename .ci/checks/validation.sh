#!/usr/bin/env bash
# Runs real reservoirs, if their data are at hand.
set -euo pipefail
cd "$(dirname "$0")/../.."

make validate
