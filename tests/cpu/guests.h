/* Building and running the guests in tests/cpu/data. */
#pragma once

#include "tests/support/support.h"

/* build_guest("fences", "-DCHANGE=LEAF"). Returns the path of the ELF file. */
#define build_guest(...) build_guest_with(WORDS(__VA_ARGS__))
const char *build_guest_with(const char *const *name_and_flags);

/* `mmulab boot --json`, with a limit in case the guest runs away. The console is in `err`. */
const struct run *boot_guest(const char *guest, const char *options);
/* The same on every engine, and on `model` with no fast path. Each must end with `status`, and
 * with the same output and figures. Returns one of the runs. */
const struct run *boot_everywhere(const char *guest, const char *options, int status);

/* As messages show it, such as "pc 0x80000124 <the_store>". */
const char *place_of(const char *guest, const char *label);
