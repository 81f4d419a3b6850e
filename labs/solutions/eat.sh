# shellcheck shell=sh disable=SC2154,SC2086 # sourced by prove, after figures.sh

levels=$(((${mode#sv} - 12) / 9))
hit=$((clock_ns + memory_ns)) walk=$((levels * memory_ns))
sweep --mode $mode --clock ${clock_ns}ns --mem ${memory_ns}ns --tlb 1..256x2 --frames 256 \
    --warmup 256 --generate zipf:pages=256:scan=1:refs=100000:writes=0
cat <<END
eat_at_80 = $(awk "BEGIN { print $hit + 0.2 * $walk }")
hits_for_130 = $(awk "BEGIN { printf \"%.1f\", 100 * (1 - (130 - $hit) / $walk) }")
entries_for_loop = $loop
eat_with_one_less = $((hit + walk))
entries_for_250 = $(first_row tlb 'of["eat_ns"] <= 250')
tlb = 8
l2_tlb = 148
walk_cache = 1
END
