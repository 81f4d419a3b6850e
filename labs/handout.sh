#!/bin/sh
# A student's own version of the lab in $LAB, from $SEED. Both `start` and the checks make it.
#
# The lab's file `figures` draws its figures, and edits the copies of the starter files to match.
# With no seed every figure is the standard one, and the files stay as they are.

# draw NAME CHOICES: one of the words in CHOICES, always the same for a seed, a lab and a name.
draw() {
    draw_hash=$(printf '%s\n' "$SEED" "${LAB##*/}" "$1" | sha256sum | cut -c1-7)
    # shellcheck disable=SC2086 # one word for each choice
    set -- $2
    shift $((0x$draw_hash % $#))
    echo "$1"
}

# figure NAME STANDARD CHOICES [MEANING]: sets the variable NAME. A figure with a meaning is
# shown to the student, in figures.sh.
figure() {
    figure_value=$2
    [ -z "$SEED" ] || figure_value=$(draw "$1" "$3")
    eval "$1=\$figure_value"
    [ -n "${4:-}" ] || return 0
    [ -f "$handout/figures.sh" ] ||
        echo '# Your figures. To use them in the commands of the sheet:  . ./figures.sh' \
            >"$handout/figures.sh"
    printf '%-24s # %s\n' "$1=$figure_value" "$4" >>"$handout/figures.sh"
}

# edit FILE SCRIPT: runs sed over the student's copy of a starter file, if there is a seed.
edit() {
    [ -n "$SEED" ] || return 0
    edited=$(sed "$2" "$handout/$1")
    printf '%s\n' "$edited" >"$handout/$1"
}

# hand_out FOLDER: fills an empty folder, whose name stays in $handout.
hand_out() {
    case $1 in
    /*) handout=$1 ;;
    *) handout=$PWD/$1 ;;
    esac
    cp -R "$LAB/starter/." "$handout" || exit 2
    chmod -R u+w "$handout"
    [ -z "$SEED" ] || printf '%s\n' "$SEED" >"$handout/seed.txt"
    # shellcheck source=/dev/null
    . "$LAB/figures"
}
