#!/bin/sh
# The table is in the MMU, so even the store that sets D costs one cycle and no memory access.
# shellcheck source=waves/scene.sh
. "$(dirname "$0")/../scene.sh"

record 3:4 --preset pdp11 --refs "1 2 1 2w"
expect_cycles "lookup 1, data 5, lookup 1, data 5"
expect_answers "0, 2000" resp_pa_o
expect 0 mmu.mem_req_valid_o
expect "" port.tlb
unfold "Processor port"
