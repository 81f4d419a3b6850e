#!/bin/sh
# The MMU adds the base to each address below the limit, and traps the first one that is not.
# shellcheck source=waves/scene.sh
. "$(dirname "$0")/../scene.sh"

record 1:3 --mode base-limit --memory 64K "$scenes/base-limit.scn"
expect_answers "2000, 2000, 2000" length_i
expect "0x4100, 0x5fff, load page fault" port.answer
expect "past the limit" os.fault
expect "" port.tlb
unfold OS Context "Processor port"
