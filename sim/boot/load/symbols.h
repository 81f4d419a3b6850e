/* The names of the guest's addresses. Zeroed, it has none. */
#pragma once

#include "model/types.h"

struct symbol {
    vaddr_t address;
    uint64_t reach; /* the bytes that it may name: up to the end of its section */
    unsigned rank;  /* of several at one address, the highest is shown */
    char *name;
};

struct symbols {
    struct symbol *all;
    size_t count, capacity;
};

/* The name is copied. Sort after the last. */
void symbols_add(struct symbols *symbols, struct symbol symbol);
void symbols_sort(struct symbols *symbols);
void symbols_free(struct symbols *symbols);

/* The nearest at or before an address, or NULL. */
const struct symbol *symbols_at(const struct symbols *symbols, vaddr_t address);
const struct symbol *symbols_named(const struct symbols *symbols, const char *name);
