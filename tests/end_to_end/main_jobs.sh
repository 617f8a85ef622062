#!/usr/bin/env bash
# The main jobs, with whichever panelbench is first on the PATH. Between them they use every dependency.
set -euo pipefail
examples="$(cd "$(dirname "$0")/../../examples" && pwd)"
folder="$(mktemp -d)"
trap 'rm -r "$folder"' EXIT
cd "$folder"

panelbench --help >/dev/null
panelbench init .
cp -r "$examples/synthetic-campaign" raw/
panelbench add template
panelbench run
panelbench run
panelbench compare --output comparison.xlsx --plot comparison.png
panelbench calibrate dnv-rp-c201
panelbench assess "$examples/panels.csv" --method collapse --format csv
panelbench simulate SP-A1 csa-s16 --samples 200 --workers 2
DVC_NO_ANALYTICS=1 dvc repro split-params
python -c "import distributed, nptdms, xlrd"
echo "The main jobs are done."
