# shellcheck shell=sh disable=SC2154,SC2086 # sourced by prove, after figures.sh

work="--generate phases:pages=1024:set=8:length=20000:refs=400000:writes=$writes:seed=$order"
work="$work --frames $frames --mem 1us --disk 1ms"
sweep $work
faults=$(first_row page_faults 1) requests=$(first_row disk_write_ops 1)
echo "wait_ms = $(awk "BEGIN { print $(first_row fault_wait_ns 1) / 1e6 }")"
echo "first_wakeup = $((frames - low + 1))"
echo "first_batch = $((high - (low - 1)))"

sweep $work --watermarks 8:24,8:16,4:16,4:12,2:12 --cluster 16
echo "cluster = 16"
echo "watermarks = $(first_row watermarks "of[\"fault_wait_ns\"] <= 1.1e6 &&
    4 * of[\"disk_write_ops\"] <= $requests && of[\"page_faults\"] <= 1.05 * $faults")"
