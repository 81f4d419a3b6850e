/* The two ways in which a guest ends the run: the test device, and the word `tohost` in the RAM. */
#pragma once

#include "model/dev/board/uart.h"
#include "model/dev/ram.h"

/* What a guest stores in the test device. The code of a failure is in the upper half. */
enum { TEST_FAIL = 0x3333, TEST_PASS = 0x5555, TEST_RESET = 0x7777 };

struct verdict {
    enum { VERDICT_NONE, VERDICT_PASS, VERDICT_FAIL, VERDICT_RESET } kind;
    uint64_t code; /* of a failure */
};

struct verdict test_device_store(uint32_t value);

/* Spike's host-target interface. Its words must be in the RAM. */
struct host_words {
    paddr_t tohost, fromhost; /* 0 if the guest has none */
};

/* Obeys the command in `tohost`: to exit, to print a character, or the system calls write and
 * exit. Others are acknowledged and do nothing. */
struct verdict tohost_obey(const struct host_words *words, struct ram *ram,
                           struct serial_port *console);
