#!/usr/bin/env bash
# Compares what tailrace reads and fits with what other software does.
set -euo pipefail
cd "$(dirname "$0")/../.."

make build
/usr/bin/python3 scripts/check_frequency.py bin/tailrace
if [ -d ../shared/data ]; then
	/usr/bin/python3 scripts/check_spreadsheets.py bin/tailrace ../shared/data
else
	echo "skipped: the real spreadsheets are other people's, and ../shared/data is absent"
fi
