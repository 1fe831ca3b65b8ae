#!/usr/bin/env bash
# Installs what is missing, builds the program, runs the benchmarks and prints the report's
# path. Arguments go to `helmborn bench`; paths in them start from the top of the source tree.

# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

# shellcheck disable=SC2119 # no packages beyond the build's
install_missing
configure build
build build --target helmborn_program

status=0
build/bin/helmborn bench --out report/bench "$@" || status=$?

# Status 1 is a failed check, which the report shows. A higher one leaves no new report.
if ((status <= 1)) && [[ -f report/bench/index.html ]]; then
    echo "Report: $PWD/report/bench/index.html"
fi
exit "$status"
