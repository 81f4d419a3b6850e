/* What the libFuzzer targets share. */
#pragma once

#include "model/config.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool promise, const char *what)
{
    if (!promise) {
        fprintf(stderr, "broken promise: %s\n", what);
        abort();
    }
}

struct memory_file {
    int descriptor;
    char path[32];
};

static inline struct memory_file memory_file_of(const uint8_t *data, size_t size)
{
    struct memory_file file = {.descriptor = memfd_create("fuzz", 0)};

    require(write(file.descriptor, data, size) == (ssize_t)size, "the input can be stored");
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.descriptor);
    return file;
}

/* The input's length picks the machine, so that its bytes stay an ordinary file. */
static inline struct config config_for(size_t size)
{
    enum mode mode = size % 2 ? MODE_SV48 : (enum mode)(size / 2 % MODE_COUNT);

    return (struct config){
        .mmu = {mode, .page_size = mode_info(mode)->levels == 1 ? 256 : 4096,
                .address_bits = mode_info(mode)->address_bits},
        .partitions.memory = 1U << 20,
    };
}
