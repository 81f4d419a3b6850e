#!/bin/bash
# How the cost of mmap, mprotect and munmap grows with the number of regions.

# region_calls COUNT CALL: a scenario with that many calls, each of which adds a region. They come
# in a scattered order; 7919 is a prime, so no place comes twice.
region_calls() {
    echo "process p"
    [[ $2 == mmap* ]] || echo "mmap 0 $((8 * $1))K rw"
    awk -v count="$1" -v call="$2" 'BEGIN {
        for (i = 0; i < count; i++)
            printf call "\n", i * 7919 % count * 8192
    }'
}

# shellcheck disable=SC2154 # bench/run sets $traces and $mmulab
regions() {
    local call name count costs=()

    heading "Regions: cost of 80,000 against 8,000"
    for call in "mmap %d 4K rw" "mmap %d 4K rw shared" "mprotect %d 4K r" "munmap %d 4K"; do
        name=regions-${call//[^a-z]/}
        for count in 1 8000 80000; do
            region_calls "$count" "$call" >"$traces/regions.scn"
            profile "$name-$count" "${mmulab[@]}" --engine model "$traces/regions.scn"
            costs[count]=$(($(instructions "$name-$count") - $(instructions "$name-1")))
        done
        row "${call/ %d 4K/}" "$(calculate "${costs[80000]} / ${costs[8000]}" 1)" 15 \
            "$((costs[80000] / 80000)) instructions a call"
    done
}
