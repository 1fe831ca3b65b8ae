#!/usr/bin/env bash
# run.sh BIN FOLDER: the worked example of docs/skull.md, with the programs of BIN (build/bin), in
# FOLDER. Fails unless the skull moves the focus aside and time reversal brings it back.
set -euo pipefail
PATH=$(realpath "$1"):$PATH
mkdir -p "$2"
cp "$(dirname "$0")/skull.yaml" "$2"
cd "$2"

example_phantom
helmborn run skull.yaml -o geometric.h5 --set sources.0.steering=geometric | tee geometric.txt
helmborn run skull.yaml -o corrected.h5 --phases corrected.csv | tee corrected.txt
helmborn export corrected.h5 -o heat.nii.gz --quantity heat

# The distance from the axis, in millimetres, on a grid of 0.7.
awk '$1 == "at" { aside[++runs] = sqrt(($3 + 0) ^ 2 + ($4 + 0) ^ 2) }
     END { exit !(runs == 2 && aside[1] > 1.3 && aside[2] < 0.35) }' geometric.txt corrected.txt
