#!/bin/bash
# A traced gzip, beside Valgrind's lackey doing nothing but write its log of the same gzip.

# cpu_seconds NAME COMMAND...: user and system time, with that of the children it waits for.
cpu_seconds() {
    local name=$1
    shift
    command time --format='%U + %S' --output="$OUT/$name.cpu" "$@" >"$OUT/$name.json"
    calculate "$(<"$OUT/$name.cpu")" 2
}

# shellcheck disable=SC2154 # bench/run sets $traces and $mmulab
program() {
    local gzip=(gzip --keep --force "$traces/numbers") lackey engine seconds
    local -A limits=([model]=0.2)

    seq 10000 >"$traces/numbers"
    lackey=$(cpu_seconds program-lackey valgrind --quiet --tool=lackey --trace-mem=yes \
        --log-file="$traces/lackey.log" "${gzip[@]}")
    rm "$traces/lackey.log"
    heading "A traced gzip: CPU time against lackey's"
    for engine in model rtl; do
        "${mmulab[@]}" --engine "$engine" -- true >/dev/null # so that nothing is compiled below
        seconds=$(cpu_seconds "program-$engine" "${mmulab[@]}" --engine "$engine" -- "${gzip[@]}")
        row "$engine" "$(calculate "$seconds / $lackey" 3)" "${limits[$engine]:-}" \
            "$seconds s against $lackey s; $(counter "program-$engine" references) references"
    done
    seconds=$(cpu_seconds program-none valgrind --quiet --tool=none "${gzip[@]}")
    row "baseline: Valgrind with no tool" "$(calculate "$seconds / $lackey" 3)" "" "$seconds s"
}
