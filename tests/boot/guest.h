/* Small guests for the tests, assembled on the spot. */
#pragma once

#include "tests/support/support.h"

/* The path of an ELF file whose _start is this assembly, which may use data/macros.s. */
const char *guest_at(const char *address, const char *assembly);

static inline const char *guest(const char *assembly)
{
    return guest_at("0x80000000", assembly);
}

/* boot("--json", guest("pass")), on the model engine unless the words say otherwise. */
#define BOOT(...) WORDS("boot", "--engine", "model", __VA_ARGS__)
#define boot(...) run_launch((struct launch){.arguments = BOOT(__VA_ARGS__)})
