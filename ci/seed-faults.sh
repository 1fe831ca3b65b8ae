#!/usr/bin/env bash
# Shows that the suite can fail. Seeds each fault of seed-faults.txt, alone, into a copy of the
# source, and runs the quick tier on it without baselines. Prints a Markdown table of the first
# check that caught each.
#
# Usage: ci/seed-faults.sh [--cases PATH] [FAULT ...]
#   --cases PATH   a case, or a folder of them, to run in place of the whole quick tier
set -euo pipefail

source_tree=$(cd "$(dirname "$0")/.." && pwd)
cases=()
if [[ ${1:-} == --cases ]]; then
    cases=("$(realpath "${2:?--cases needs a path}")")
    shift 2
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

give_up() {
    echo "seed-faults: $1" >&2
    exit 1
}

# Prints a file of the source with one fault in it.
seeded() {
    local text rest
    text=$(<"$source_tree/${files[$1]}")
    rest=${text#*"${olds[$1]}"}
    if [[ $rest == "$text" || $rest == *"${olds[$1]}"* ]]; then
        give_up "$1 no longer applies: ${files[$1]} must hold '${olds[$1]}' exactly once"
    fi
    printf '%s\n' "${text%%"${olds[$1]}"*}${news[$1]}$rest"
}

build() {
    if ! cmake --build "$work/build" --target helmborn_program --parallel "$(nproc)" \
        >"$work/log" 2>&1; then
        cat "$work/log" >&2
        give_up "$1 does not compile"
    fi
}

# Prints the exit code. Figures are of no use here, so `false` stands in for gnuplot.
run_suite() {
    local status=0
    XDG_CACHE_HOME=$work/cache HELMBORN_GNUPLOT=false "$work/build/bin/helmborn" validate \
        "${cases[@]}" --no-baselines --fail-fast --quiet --out "$work/report" \
        >"$work/log" 2>&1 || status=$?
    echo "$status"
}

names=()
declare -A effects files olds news
while read -r name && read -r effect && read -r file && read -r old && read -r new; do
    names+=("$name")
    effects[$name]=$effect files[$name]=$file olds[$name]=$old news[$name]=$new
done < <(grep -v -e '^# ' -e '^$' "$source_tree/ci/seed-faults.txt")
if (($# > 0)); then
    names=("$@")
fi
for name in "${names[@]}"; do
    [[ -n ${files[$name]:-} ]] || give_up "there is no fault named '$name'"
    seeded "$name" >/dev/null
done

mkdir "$work/source"
cp -R "$source_tree"/{CMakeLists.txt,README.md,cases,ci,docs,reference,reports,solver,validation} \
    "$work/source"
cmake -S "$work/source" -B "$work/build" -DBUILD_TESTING=OFF >/dev/null
build "the unchanged source"
if [[ $(run_suite) != 0 ]]; then
    cat "$work/log" >&2
    give_up "the unchanged source does not pass"
fi

echo "| Fault | First caught by | Outcome |"
echo "|---|---|---|"
missed=0
for name in "${names[@]}"; do
    seeded "$name" >"$work/source/${files[$name]}"
    build "$name"
    status=$(run_suite)
    # A crash or a refused case is no proof that a limit would have caught the fault.
    if [[ $status == 1 ]] && failure=$(grep -m 1 '^FAIL  ' "$work/log"); then
        IFS=: read -r case_name check outcome <<<"${failure#FAIL  }"
        echo "| ${effects[$name]} | \`$case_name\`:$check |${outcome//"$work/source/"/} |"
    else
        echo "| ${effects[$name]} | **Not caught** | Exit code $status |"
        missed=$((missed + 1))
    fi
    cp "$source_tree/${files[$name]}" "$work/source/${files[$name]}"
done
((missed == 0)) || give_up "$missed of ${#names[@]} faults were not caught"
