#!/bin/sh
# shellcheck disable=SC2154,SC2034 # it shares variables with checks.sh
# For the checks of labs in Verilog, after checks.sh.
#
# A bench is given the circuit that Yosys makes of the student's file, not the file itself. That
# finds latches and loops, and spares Icarus the constructs that it gets wrong.

need_tool yosys yosys
need_tool iverilog iverilog
never_ends="Look for a loop that never ends, or a signal that depends on itself."

# Yosys splits its commands at spaces, so it is given only plain names.
mkdir "$scratch/design"
cp "$LAB/../../rtl/"* "$scratch/design"
find . -maxdepth 1 \( -name '*.v' -o -name '*.vh' -o -name '*.sv' \) -exec cp {} "$scratch/design" \;

# Of the wires that a latch drives, the one that the student assigned.
latch_name() {
    sed 's|.*/||' "$scratch/design/latches" >"$scratch/names"
    sed -n 's/^Latch inferred for signal .[^ ]*\.\\\([[:alnum:]_]*\).*/\1/p' "$scratch/design/log" |
        grep -Fxf "$scratch/names" | cat - "$scratch/names" | head -n 1
}

# synthesize WHAT MODULE PARAMETER=VALUE...: makes the circuit, or fails WHAT.
synthesize() {
    what=$1 module=$2 settings=''
    shift 2
    for setting; do
        settings="$settings -set ${setting%%=*} ${setting#*=}"
    done
    attempt "$what" env -C "$scratch/design" yosys -q -l log -p "verilog_defaults -add -sv -I.
        read_verilog $module.v; chparam $settings $module; hierarchy -check -libdir . -top $module
        proc; opt_clean; tee -q -o latches select -list t:\$dlatch %co %a w:* %i
        flatten; memory; opt_clean; check; rename -top $module
        write_verilog -noattr ../circuit.v" || return
    if [ -s "$scratch/design/latches" ]; then
        fail "$what" "$(latch_name) is a latch: on some path through its always block it is not assigned,
so it keeps its old value. Give it a value at the top of the block."
        return 1
    fi
    flaw=$(grep -A 4 -m 1 -E '^Warning: (found logic loop|multiple conflicting drivers)' \
        "$scratch/design/log") || return 0
    fail "$what" "$flaw"
    return 1
}

# simulate WHAT MODULE PARAMETER=VALUE...: runs $LAB/bench.v on the circuit, or fails WHAT.
#
# For each rule the bench prints "step TEXT" for all that it does, "wrong TEXT" when an output is
# not as it should be, and last "rule TEXT".
simulate() {
    synthesize "$@" || return
    shift 2
    for setting; do
        shift
        set -- "$@" "-Pbench.$setting"
    done
    attempt "$what" iverilog -o "$scratch/bench" "$@" "$LAB/bench.v" "$scratch/circuit.v" &&
        attempt "$what" vvp -n "$scratch/bench"
}

# The steps that led to the first wrong output of the Nth rule; nothing if the rule held.
story_of_rule() {
    awk -v rule="$1" '
        $1 == "rule" && ++count == rule { exit }
        count < rule - 1 || $1 == "rule" { next }
        { story = story substr($0, length($1) + 2) "\n" }
        $1 == "wrong" { printf "%s", story; exit }' "$scratch/output"
}

rules() {
    sed -n 's/^rule //p' "$scratch/output" | cat -n >"$scratch/rules"
}

# After `simulate`: makes a step of each rule.
mark_each_rule() {
    rules
    while read -r number rule; do
        story=$(story_of_rule "$number")
        if [ -z "$story" ]; then pass "$rule"; else fail "$rule" "$story"; fi
    done <"$scratch/rules"
}

# all_rules_hold WHAT MODULE PARAMETER=VALUE...: one step for all the rules.
all_rules_hold() {
    simulate "$@" || return 0
    shift 2
    rules
    while read -r number rule; do
        story=$(story_of_rule "$number")
        [ -n "$story" ] || continue
        fail "$what" "With $*, this rule is broken: $rule.
$story"
        return
    done <"$scratch/rules"
    pass "$what"
}
