# shellcheck shell=sh disable=SC2154,SC2086 # sourced by prove, after figures.sh

machine="--frames $frames --disk 100us --quantum 100us worker.scn"
sweep $machine --copies 1..8
highest=$(column cpu_utilization 1 | sort -g | tail -n 1)
echo "workers_that_fit = $((frames / pages))"
echo "best_workers = $(first_row copies "of[\"cpu_utilization\"] == $highest")"
echo "collapse_at = $(first_row copies 'of["cpu_utilization"] < 0.1')"
echo "faults_with_8 = $(first_row page_faults 'of["copies"] == 8')"

sweep $machine --copies 12 --load-control swap:slice=1ms,2ms,4ms
echo "load_control = $(first_row load_control "of[\"time_ns\"] <= 48e6 &&
    of[\"cpu_utilization\"] >= 0.5")"
