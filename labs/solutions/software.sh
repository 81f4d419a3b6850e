# shellcheck shell=sh disable=SC2154,SC2086 # sourced by prove, after figures.sh

timing="--mode sv39 --mem ${memory_ns}ns --refill-time ${trap_ns}ns"
zipf="--generate zipf:pages=256:scan=1:refs=100000:writes=0 --frames 256 --warmup 256"
memory=$((memory_ns / 20))
echo "hardware_miss = $((1 + 3 * memory + memory))"
echo "software_miss = $((1 + trap_ns / 20 + 3 * memory + 1 + memory))"

sweep $timing $zipf --tlb 16
goal=$(first_row eat_ns 1)
sweep $timing $zipf --walker software --tlb 16..128+8
echo "entries_to_match = $(first_row tlb "of[\"eat_ns\"] <= $goal")"

sweep --ad software --frames 8 --refs "$stores"
echo "dirty_faults = $(first_row minor_faults 1)"
sweep --ad software --frames 3 --refs "$loads"
echo "accessed_faults = $(first_row minor_faults 1)"

sweep $timing --generate 80-20:pages=100:refs=50000 --frames $frames --disk 10us --ad hardware,software
echo "percent_slower = $(awk "BEGIN { print 100 * ($(first_row eat_ns 'NR == 3') / $(first_row eat_ns 1) - 1) }")"
