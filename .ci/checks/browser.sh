#!/usr/bin/env bash
# Drives the web page in headless Chromium.
set -euo pipefail
cd "$(dirname "$0")/../.."

make test-browser
