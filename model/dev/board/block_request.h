/* What a chain of buffers asks of a virtio disk: a header, then data, then a byte of status. */
#pragma once

#include "model/dev/board/drive.h"
#include "model/dev/board/virtqueue.h"

struct block_request {
    struct chain chain;
    uint32_t type;
    uint64_t sector;
    uint64_t bytes; /* to move between the RAM and the drive */
    bool write;
    uint8_t status;
    const char *flaw; /* why the guest will be told of an error, or NULL */
};

/* Fills in the rest from the chain. False if there is not even a place for the status. */
bool block_request_decode(struct block_request *request, const struct ram *ram,
                          const struct drive *drive);
/* Moves the data and gives the status. Returns the number of bytes written to the RAM. */
uint32_t block_request_serve(const struct block_request *request, struct ram *ram,
                             struct drive *drive);
