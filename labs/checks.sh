#!/bin/sh
# What the labs' checks are written with. A check runs in the student's folder. It takes its
# figures and workloads from a fresh copy of the lab in $handout, so editing them changes nothing.
set -eu
export LC_NUMERIC=C

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 2' HUP INT TERM

# shellcheck source=labs/handout.sh
. "$LAB/../handout.sh"
mkdir "$scratch/handout"
hand_out "$scratch/handout"

cannot_check() {
    printf '%s\n' "$1" >&2
    exit 2
}

need_file() {
    [ -f "$1" ] ||
        cannot_check "${SHOWN_FOLDER:-$PWD} has no $1; name the folder that holds your work"
}

# need_tool PROGRAM PACKAGE
need_tool() {
    command -v "$1" >/dev/null || cannot_check "This check needs $1: apt install $2"
}

# ---- Marks: each step is worth $worth points, of the $out_of that the check sets first ----

out_of=0 worth=1 reached=0 failures=0

pass() {
    printf 'ok      %s\n' "$1"
    printf '%s\n' "$worth $worth $1" >>"$MARKS"
    reached=$((reached + worth))
}

# fail WHAT HINT
fail() {
    printf 'FAILED  %s\n' "$1"
    printf '%s\n' "0 $worth $1" >>"$MARKS"
    [ -z "$2" ] || printf '%s\n' "$2" | cut -c1-400 | sed 's/^/ /' | tee -a "$MARKS" | sed 's/^/       /'
    reached=$((reached + worth)) failures=$((failures + 1))
}

finish() {
    if [ "$reached" -gt "$out_of" ] || [ "$failures:$((reached < out_of))" = 0:1 ]; then
        cannot_check "The check is faulty: its steps are worth $reached points, not $out_of."
    fi
    if [ "$failures" -eq 0 ]; then
        echo "The lab is passed."
        exit 0
    fi
    [ "$reached" -eq "$out_of" ] ||
        echo "0 $((out_of - reached)) the later steps, which wait for those above" >>"$MARKS"
    echo "Not yet: $failures to put right."
    exit 1
}

# For later steps that make sense only once the earlier ones pass.
stop_if_failed() {
    [ "$failures" -eq 0 ] || finish
}

# Each takes an expression in awk's arithmetic.
calculate() {
    awk "BEGIN { printf \"%.15g\", ($1) }"
}

rounded() {
    awk "BEGIN { printf \"%.2f\", ($1) }"
}

holds() {
    [ "$(calculate "$1")" = 1 ]
}

# require WHAT CONDITION HINT
require() {
    if holds "$2"; then pass "$1"; else fail "$1" "$3"; fi
}

# ---- Running ----

# Seconds of processor time, so that a busy computer fails nobody. A check may change either.
time_limit=60
never_ends="Look for a loop that never ends."

# attempt WHAT COMMAND...: a command that depends on the student's work, with limits on its time
# and its files. It prints to $scratch/output. If it fails, so does WHAT.
attempt() {
    what=$1 status=0
    shift
    # shellcheck disable=SC3045 # dash, bash and BusyBox have these
    { (ulimit -c 0; ulimit -S -t "$time_limit"; ulimit -S -f 1048576
        exec timeout -k 5 $((10 * time_limit)) "$@") >"$scratch/output" || status=$?; } 2>"$scratch/errors"
    case $status in
    0) return ;;
    124 | 137 | 152) fail "$what" "It was stopped at the time limit of $time_limit s. $never_ends" ;;
    *) fail "$what" "$(cat "$scratch/errors" "$scratch/output" | sed '/^{$/,$d' | head -n 30)" ;;
    esac
    return 1
}

# try WHAT OPTION...: likewise, a run of mmulab.
try() {
    what=$1
    shift
    attempt "$what" "$MMULAB" run --json "$@"
}

# measure OPTION...: a run that does not depend on the student's work.
measure() {
    timeout 600 "$MMULAB" run --json --engine model "$@" >"$scratch/output" || exit 2
}

# result KEY: a number from the latest run.
result() {
    tr ',{' '[\n*]' <"$scratch/output" | sed -n "s/^ *\"$1\": *\([0-9.e+-]*\).*/\1/p" | head -n 1
}

# first OPTION VALUES KEY TEST OPTION...: the first of the values whose run has a result that
# passes the test, as in: first --tlb "8 16" eat_ns "< 200". That run is then the latest.
first() {
    first_option=$1 first_values=$2 first_key=$3 first_test=$4
    shift 4
    for value in $first_values; do
        measure "$@" "$first_option" "$value"
        ! holds "$(result "$first_key") $first_test" || break
    done
    echo "$value"
}

# logged COLUMN: the cells of a column of $scratch/log that are not empty, a line each.
logged() {
    awk -F, -v name="$1" '
        NR == 1 { while (++column < NF && $column != name) continue; next }
        $column != "" { print $column }' "$scratch/log"
}

# ---- answers.txt, which has lines of KEY = VALUE ----

answer() {
    case $(od -An -N2 -tx1 answers.txt) in
    *"ff fe" | *"fe ff") iconv -f UTF-16 -t UTF-8 answers.txt ;;
    *) cat answers.txt ;;
    esac | LC_ALL=C sed -n "s/#.*//; s/[[:space:]]*\$//; s/^[^[:alnum:]_]*$1[[:space:]]*=[[:space:]]*//Ip" |
        tail -n 1
}

# The answer as a decimal number, with no unit; nothing if it is not a number.
number() {
    text=$(answer "$1" | sed -E 's/_//g; s/,([0-9]{3})/\1/g; s/ *(ns|ms|cycles|%)$//')
    if printf '%s\n' "$text" | grep -Eqix '0x[0-9a-f]{1,15}'; then
        echo $((text))
    elif printf '%s\n' "$text" | grep -Eqx '[0-9]+\.?[0-9]*|\.[0-9]+'; then
        printf '%s\n' "$text" | sed -E 's/^0+([0-9])/\1/'
    fi
}

# near GIVEN RIGHT TOLERANCE
near() {
    holds "($1 - $2) ^ 2 <= (($3 + 1e-13) * $2) ^ 2"
}

# unit_hint GIVEN RIGHT TOLERANCE: says so if the figure is right but for its unit or its base.
unit_hint() {
    if [ "$1" = "$(printf %x "$2" 2>/dev/null)" ] && [ "$2" = "${2%.*}" ]; then
        echo "Is that hexadecimal? Then write 0x in front."
        return
    fi
    for slip in "100:a fraction or a percentage" "1000:ns, us or ms" "1000000:ns, us or ms" \
        "${clock_ns:-20}:cycles or ns"; do
        if near "$1 * ${slip%%:*}" "$2" "$3" || near "$1 / ${slip%%:*}" "$2" "$3"; then
            echo "Check the unit that the question asks for: ${slip#*:}?"
            return
        fi
    done
    return 1
}

# expect KEY RIGHT HINT [TOLERANCE]: RIGHT is an expression, and the tolerance a share of it.
expect() {
    given=$(number "$1") right=$(calculate "$2")
    if [ -z "$(answer "$1")" ]; then
        fail "$1" "It has no answer in answers.txt."
    elif [ -z "$given" ]; then
        fail "$1" "Write one number, such as 42, 0.5 or 0x2a."
    elif near "$given" "$right" "${4:-0}"; then
        pass "$1"
    else
        fail "$1" "$(unit_hint "$given" "$right" "${4:-0}" || printf '%s\n' "$3")"
    fi
}
