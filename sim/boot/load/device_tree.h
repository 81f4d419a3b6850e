/* The device tree, from which firmware and kernels learn what the board has. */
#pragma once

#include "model/config.h"

struct tree_facts {
    enum mode mode;
    uint64_t ram_size;
    const char *command_line; /* or NULL */
    bool has_drive;
    paddr_t initrd;
    uint64_t initrd_size; /* 0: none */
};

/* Whole pages, with space to spare, since firmware adds to the tree where it lies. */
uint64_t device_tree_room(const struct tree_facts *facts);
void device_tree_write(const struct tree_facts *facts, void *tree);
