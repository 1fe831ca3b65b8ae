# shellcheck shell=bash
# Set-up that the scripts in this folder share. Sourcing it moves to the top of the source tree.

set -euo pipefail

# The caller's relative path must be resolved before the move.
if [[ -n ${HELMBORN_DATA:-} ]]; then
    HELMBORN_DATA=$(realpath -m -- "$HELMBORN_DATA")
fi
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# nproc would otherwise answer with OMP_NUM_THREADS.
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(env -u OMP_NUM_THREADS nproc)}

# PACKAGE:COMMAND is not needed where that command exists, whatever supplied it.
build_packages=(
    gcc:cc libc6-dev make:make cmake:cmake pkgconf:pkg-config
    libfftw3-dev libgsl-dev libhdf5-dev libyaml-dev libjansson-dev libmatio-dev
    libnifti2-dev zlib1g-dev libcsv-dev libopenmpi-dev openmpi-bin:mpiexec
    libcmocka-dev gnuplot-nox:gnuplot fonts-dejavu-core
)

fail() {
    echo "${0##*/}: $*" >&2
    exit 2
}

is_present() {
    if [[ $1 == *:* ]]; then
        command -v "${1#*:}" >/dev/null
    else
        dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null |
            grep -x installed >/dev/null
    fi
}

# install_missing [PACKAGE...]: what the build needs, and those named.
install_missing() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt here, so nothing is installed. Debian's names for what is needed:" \
            "${build_packages[*]%:*}" "${@%:*}" >&2
        return
    fi
    local entry missing=() as_root=()
    for entry in "${build_packages[@]}" "$@"; do
        is_present "$entry" || missing+=("${entry%:*}")
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    if (($(id -u) != 0)); then
        command -v sudo >/dev/null ||
            fail "there is no sudo; as root, run: apt-get update && apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"

    # One unreachable source of packages need not stop the installation.
    "${as_root[@]}" apt-get update || echo "apt-get update failed: using the lists at hand" >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install --yes --no-install-recommends "${missing[@]}"
}

# Exports HELMBORN_DATA if there is outside data, and fails if there is none.
find_data() {
    if [[ -n ${HELMBORN_DATA:-} ]]; then
        [[ -d $HELMBORN_DATA ]] || fail "HELMBORN_DATA is $HELMBORN_DATA, which is not a folder"
    elif [[ -d ../shared/data ]]; then
        HELMBORN_DATA=$(realpath ../shared/data)
    else
        return 1
    fi
    export HELMBORN_DATA
}

# configure DIRECTORY [CMAKE_OPTION...]
configure() {
    cmake -S . -B "$1" --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF "${@:2}"
}

# build DIRECTORY [BUILD_OPTION...]
build() {
    cmake --build "$1" --parallel "$jobs" "${@:2}"
}

# run_tests DIRECTORY [CTEST_OPTION...]: all but the full tier, one test on each core. A test that
# is about threads asks for its own, and they must not spin on a core that another test is using.
run_tests() {
    OMP_NUM_THREADS=1 OMP_WAIT_POLICY=passive \
        ctest --test-dir "$1" --parallel "$jobs" --label-exclude '^full$' \
        --output-on-failure --no-tests=error "${@:2}"
}
