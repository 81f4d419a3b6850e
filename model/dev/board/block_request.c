#include "model/dev/board/block_request.h"

struct header {
    uint32_t type, reserved;
    uint64_t sector;
};

enum { TYPE_READ = 0, TYPE_WRITE = 1, TYPE_FLUSH = 4 };
enum { BLOCK_OK, BLOCK_ERROR, BLOCK_UNSUPPORTED };

static paddr_t status_address(const struct chain *chain)
{
    return buffers_from(&chain->writable, chain->writable.size - 1).address;
}

static const char *read_header(struct block_request *request, const struct ram *ram)
{
    const struct chain *chain = &request->chain;
    struct header header;

    if (!buffers_are_in(&chain->readable, ram) || !buffers_are_in(&chain->writable, ram))
        return "a buffer outside the RAM";
    if (chain->readable.size < sizeof header)
        return "a request with no header";
    for (size_t i = 0; i < sizeof header; i++)
        ((uint8_t *)&header)[i] = *ram_at(ram, buffers_from(&chain->readable, i).address);
    request->type = header.type;
    request->sector = header.sector;
    return NULL;
}

static const char *measure_transfer(struct block_request *request, const struct drive *drive)
{
    uint64_t to_drive = request->chain.readable.size - sizeof(struct header);
    uint64_t to_ram = request->chain.writable.size - 1, bytes = to_drive + to_ram;

    request->write = request->type == TYPE_WRITE;
    if (request->write ? to_ram : to_drive)
        return "a buffer whose WRITE flag contradicts the request";
    if (bytes % SECTOR_SIZE != 0)
        return "a transfer that is not whole sectors";
    if (request->sector > drive->sectors || bytes / SECTOR_SIZE > drive->sectors - request->sector)
        return "a transfer beyond the end of the drive";
    request->bytes = bytes;
    return NULL;
}

bool block_request_decode(struct block_request *request, const struct ram *ram,
                          const struct drive *drive)
{
    if (!request->chain.writable.size || !ram_contains(ram, status_address(&request->chain)))
        return false;

    request->bytes = 0;
    request->write = false;
    request->status = BLOCK_OK;
    request->flaw = read_header(request, ram);
    if (!request->flaw && (request->type == TYPE_READ || request->type == TYPE_WRITE))
        request->flaw = measure_transfer(request, drive);
    else if (request->type != TYPE_FLUSH)
        request->status = BLOCK_UNSUPPORTED;
    if (request->flaw)
        request->status = BLOCK_ERROR;
    return true;
}

uint32_t block_request_serve(const struct block_request *request, struct ram *ram,
                             struct drive *drive)
{
    const struct chain *chain = &request->chain;

    for (uint64_t done = 0, size; done < request->bytes; done += size) {
        struct buffer piece = request->write
                                  ? buffers_from(&chain->readable, sizeof(struct header) + done)
                                  : buffers_from(&chain->writable, done);
        uint64_t offset = request->sector * SECTOR_SIZE + done;

        size = min_u64(piece.size, request->bytes - done);
        if (request->write)
            drive_write(drive, offset, ram_at(ram, piece.address), size);
        else
            drive_read(drive, offset, ram_at(ram, piece.address), size);
    }
    *ram_at(ram, status_address(chain)) = request->status;
    return (uint32_t)(request->write ? 1 : request->bytes + 1);
}
