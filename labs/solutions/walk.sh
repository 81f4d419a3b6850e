# shellcheck shell=sh disable=SC2154,SC2086 # sourced by prove, after figures.sh
# From the address and the textbook's arithmetic. The OS takes tables in order from above the
# frames and the zero page: the root, two for the first region, and two for this one.

va=$(awk '$1 == "read" { print $2; exit }' walk.scn)
root=$(((frames + 1) * 4096)) memory=$((memory_ns / 20))
cat <<END
index_2 = $((va >> 30))
index_1 = $((va >> 21 & 511))
index_0 = $((va >> 12 & 511))
root_table = $root
middle_table = $((root + 3 * 4096))
leaf_address = $((root + 4 * 4096 + 8 * (va >> 12 & 511)))
leaf = 0x4d7
physical_address = $((4096 + (va & 4095)))
cycles = $((1 + 3 * memory + memory))
cycles_in_sv57 = $((1 + 5 * memory + memory))
END
