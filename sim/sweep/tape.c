/* A tape is blocks, each a header and its references, up to an empty block. A reference is a tag
 * byte, then the low bytes in which its address differs from the last one of the same kind. */
#include "sim/sweep/tape.h"

#include "model/base/allocate.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLOCK_REFERENCES 1024U
#define BLOCK_BYTES      (BLOCK_REFERENCES * (1 + sizeof(vaddr_t)))

#define TAG_OP           3U
#define TAG_STARTS       4U
#define TAG_LENGTH_SHIFT 4

#define UNREAD UINT32_MAX /* a player's header, before the first has been read */

struct header {
    uint32_t references, bytes;
};

static size_t encode(const struct reference *references, size_t count, uint8_t *bytes)
{
    vaddr_t last[TAG_OP + 1] = {0};
    uint8_t *at = bytes;

    for (const struct reference *each = references; each < references + count; each++) {
        uint64_t change = each->va ^ last[each->op], stored = htole64(change);
        unsigned length = change ? 8 - (unsigned)__builtin_clzll(change) / 8 : 0;

        *at++ = (uint8_t)(each->op | (each->starts_record ? TAG_STARTS : 0) |
                          length << TAG_LENGTH_SHIFT);
        memcpy(at, &stored, sizeof stored);
        at += length;
        last[each->op] = each->va;
    }
    return (size_t)(at - bytes);
}

static void decode(const uint8_t *at, size_t count, struct reference *references)
{
    static const uint64_t low_bytes[16] = {
        0,          0xff,         0xffff,         0xffffff,
        0xffffffff, 0xffffffffff, 0xffffffffffff, 0xffffffffffffff,
        UINT64_MAX,
    };
    vaddr_t last[TAG_OP + 1] = {0};

    for (struct reference *each = references; each < references + count; each++) {
        unsigned tag = *at++, length = tag >> TAG_LENGTH_SHIFT;
        uint64_t stored;

        memcpy(&stored, at, sizeof stored);
        at += length;
        each->va = last[tag & TAG_OP] ^= le64toh(stored) & low_bytes[length];
        each->op = tag & TAG_OP;
        each->starts_record = tag & TAG_STARTS;
    }
}

static void write_block(struct tape *tape, FILE *file, const struct reference *references,
                        size_t count)
{
    uint8_t bytes[BLOCK_BYTES];
    struct header header = {(uint32_t)count, (uint32_t)encode(references, count, bytes)};

    for (size_t i = 0; i < count; i++) {
        tape->bits |= references[i].va;
        tape->magnitude |= references[i].va >> 63 ? ~references[i].va : references[i].va;
    }
    fwrite(&header, sizeof header, 1, file);
    fwrite(bytes, 1, header.bytes, file);
}

/* Blocks are filled whatever batches the stream brings, so a trace always makes the same tape. */
bool tape_record(struct tape *tape, FILE *file, struct reference_stream *stream, uint64_t most,
                 struct error *error)
{
    struct reference block[BLOCK_REFERENCES];
    const struct reference *batch;
    size_t filled = 0, left;

    *tape = (struct tape){.offset = (uint64_t)ftello(file)};
    while (most && !ferror(file) && (left = stream->read(stream, &batch, error)) > 0) {
        left = min_u64(left, most);
        most -= left;
        while (left) {
            size_t count = min_u64(left, BLOCK_REFERENCES - filled);

            memcpy(block + filled, batch, count * sizeof *batch);
            batch += count;
            left -= count;
            filled = (filled + count) % BLOCK_REFERENCES;
            if (filled == 0)
                write_block(tape, file, block, BLOCK_REFERENCES);
        }
    }
    if (filled)
        write_block(tape, file, block, filled);
    fwrite(&(struct header){0}, sizeof(struct header), 1, file);
    return !failed(error);
}

bool tape_fits(const struct tape *tape, const struct mmu_config *mmu)
{
    return address_fits(mmu, mode_info(mmu->mode)->sign_extended ? tape->magnitude : tape->bits);
}

struct player {
    struct reference_stream stream;
    int file;
    uint64_t offset;
    struct header next;
    /* A block and the header after it come in one read. */
    uint8_t bytes[BLOCK_BYTES + sizeof(struct header)];
    struct reference references[BLOCK_REFERENCES];
};

/* Reads `size` bytes, and the next block's header. */
static bool advance(struct player *player, size_t size, struct error *error)
{
    size_t wanted = size + sizeof player->next;

    if (pread(player->file, player->bytes, wanted, (off_t)player->offset) != (ssize_t)wanted)
        return fail(error, "the sweep's copy of the trace cannot be read back");
    memcpy(&player->next, player->bytes + size, sizeof player->next);
    player->offset += wanted;
    return true;
}

static size_t play(struct reference_stream *stream, const struct reference **batch,
                   struct error *error)
{
    struct player *player = CONTAINER_OF(stream, struct player, stream);

    if (player->next.bytes == UNREAD && !advance(player, 0, error))
        return 0;

    size_t count = player->next.references;
    if (!count || !advance(player, player->next.bytes, error))
        return 0;
    decode(player->bytes, count, player->references);
    *batch = player->references;
    return count;
}

static void stop(struct reference_stream *stream)
{
    free(CONTAINER_OF(stream, struct player, stream));
}

struct reference_stream *tape_play(const struct tape *tape, int file)
{
    struct player *player = allocate(1, sizeof *player);

    player->stream = (struct reference_stream){.read = play, .close = stop};
    player->file = file;
    player->offset = tape->offset;
    player->next.bytes = UNREAD;
    return &player->stream;
}
