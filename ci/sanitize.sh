#!/usr/bin/env bash
# Runs the unit tests under AddressSanitizer and UBSan. Arguments go to ctest. After a change to
# the kernels or their buffers, run it with HB_SANITIZE_KERNELS=ON, which takes twice as long.

# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

# shellcheck disable=SC2119 # no packages beyond the build's
install_missing
find_data || echo "No outside data (set HELMBORN_DATA): the tests that need it will be skipped"

# -O1 compiles instrumented code several times faster than -O3, and runs it nearly as fast.
configure build-sanitize -DHB_SANITIZE=ON -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O1 \
    -DHB_SANITIZE_KERNELS="${HB_SANITIZE_KERNELS:-OFF}"
build build-sanitize
export UBSAN_OPTIONS=${UBSAN_OPTIONS:-print_stacktrace=1}
run_tests build-sanitize --label-regex '^unit$' "$@"
