/* What the user asks to boot, and how. A text is NULL if its option was not given. */
#pragma once

#include <stdbool.h>

struct boot_options {
    const char *kernel, *bios, *initrd, *append, *symbols;
    const char *drive;
    bool write_drive;
    const char *from, *until;
    bool explain_faults, check_fences;
};
