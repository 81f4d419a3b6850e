/* Puts the firmware, the kernel, its initrd and a device tree in the RAM. */
#pragma once

#include "model/config.h"
#include "model/dev/board/verdict.h"
#include "sim/boot/boot_options.h"
#include "sim/boot/load/symbols.h"

struct loaded {
    paddr_t entry;
    paddr_t device_tree, firmware_info; /* for a1 and a2 */
    const char *firmware;               /* its path, or NULL */
    struct host_words host;
    struct symbols symbols; /* the caller frees them, whatever the result */
};

bool load_guest(const struct boot_options *options, const struct config *config, struct ram *ram,
                struct loaded *loaded, struct error *error);
