/* A tape is blocks, each a header and its bytes, up to an empty block. A reference is a tag byte,
 * then the low bytes in which its address differs from the last one of the same kind. A block with
 * bytes but no references is a cue. */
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

#define LONGEST_CUE_TEXT 1000U
/* A player reads this much at a time. */
#define WINDOW_SIZE (2 * BLOCK_BYTES)

#define CUE_NUMBERS(X)                                                                             \
    X(kind);                                                                                       \
    X(process);                                                                                    \
    X(end);                                                                                        \
    X(to);                                                                                         \
    X(call.kind);                                                                                  \
    X(call.address);                                                                               \
    X(call.size);                                                                                  \
    X(call.permissions);                                                                           \
    X(call.shared);                                                                                \
    X(call.advice);                                                                                \
    X(call.traced.file);                                                                           \
    X(call.traced.offset);                                                                         \
    X(call.traced.in_memory);                                                                      \
    X(call.traced.gaps_only)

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

/* Seven bits a byte, from the lowest; the top bit says that more follow. */
static uint8_t *encode_number(uint8_t *at, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        *at++ = (uint8_t)(number | 0x80);
    *at++ = (uint8_t)number;
    return at;
}

static uint64_t decode_number(const uint8_t **at)
{
    uint64_t number = 0;

    for (unsigned shift = 0;; shift += 7) {
        uint8_t byte = *(*at)++;

        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
}

static size_t encode_cue(const struct cue *cue, uint8_t *bytes)
{
    uint8_t *at = bytes;

#define ENCODE(member) at = encode_number(at, cue->member)
    CUE_NUMBERS(ENCODE);
    if (cue->text) {
        at = mempcpy(at, cue->text, strnlen(cue->text, LONGEST_CUE_TEXT));
        *at++ = '\0';
    }
    return (size_t)(at - bytes);
}

static void decode_cue(const uint8_t *at, const uint8_t *end, struct cue *cue)
{
#define DECODE(member) cue->member = (__typeof__(cue->member))decode_number(&at)
    CUE_NUMBERS(DECODE);
    cue->text = at < end ? (const char *)at : NULL;
}

static void note_address(struct tape *tape, vaddr_t va)
{
    tape->bits |= va;
    tape->magnitude |= va >> 63 ? ~va : va;
}

static void write_block(FILE *file, size_t references, const uint8_t *bytes, size_t size)
{
    struct header header = {(uint32_t)references, (uint32_t)size};

    fwrite(&header, sizeof header, 1, file);
    fwrite(bytes, 1, size, file);
}

static void write_references(struct tape *tape, FILE *file, const struct reference *references,
                             size_t count)
{
    uint8_t bytes[BLOCK_BYTES];

    for (size_t i = 0; i < count; i++)
        note_address(tape, references[i].va);
    if (count > 0)
        write_block(file, count, bytes, encode(references, count, bytes));
}

static void write_cue(struct tape *tape, FILE *file, const struct cue *cue)
{
    uint8_t bytes[BLOCK_BYTES];

    if (cue->call.size > 0)
        note_address(tape, max_u64(cue->call.address, cue->to) + cue->call.size - 1);
    write_block(file, 0, bytes, encode_cue(cue, bytes));
}

/* Blocks are filled whatever batches the stream brings, so a trace always makes the same tape. */
bool tape_record(struct tape *tape, FILE *file, struct reference_stream *stream, uint64_t most,
                 struct error *error)
{
    struct reference block[BLOCK_REFERENCES];
    const struct reference *batch;
    size_t filled = 0, left;

    *tape = (struct tape){.offset = (uint64_t)ftello(file)};
    while (most && !ferror(file) &&
           ((left = stream->read(stream, &batch, error)) > 0 || stream->cue)) {
        if (left == 0) {
            write_references(tape, file, block, filled);
            write_cue(tape, file, stream->cue);
            filled = 0;
        }
        left = min_u64(left, most);
        most -= left;
        while (left) {
            size_t count = min_u64(left, BLOCK_REFERENCES - filled);

            memcpy(block + filled, batch, count * sizeof *batch);
            batch += count;
            left -= count;
            filled = (filled + count) % BLOCK_REFERENCES;
            if (filled == 0)
                write_references(tape, file, block, BLOCK_REFERENCES);
        }
    }
    write_references(tape, file, block, filled);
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
    uint64_t offset;                               /* of the next block */
    uint64_t window_start, window_end;             /* the part of the file that is in `window` */
    uint8_t window[WINDOW_SIZE + sizeof(vaddr_t)]; /* decode reads whole addresses */
    struct reference references[BLOCK_REFERENCES];
    struct cue cue;
};

/* The first `size` bytes of the next block, or NULL on a failure. */
static const uint8_t *look(struct player *player, size_t size, struct error *error)
{
    if (player->offset + size > player->window_end) {
        ssize_t got = pread(player->file, player->window, WINDOW_SIZE, (off_t)player->offset);

        if (got < (ssize_t)size) {
            fail(error, "the sweep's copy of the trace cannot be read back");
            return NULL;
        }
        player->window_start = player->offset;
        player->window_end = player->offset + (size_t)got;
    }
    return player->window + (player->offset - player->window_start);
}

static size_t play(struct reference_stream *stream, const struct reference **batch,
                   struct error *error)
{
    struct player *player = CONTAINER_OF(stream, struct player, stream);
    struct header header = {0};
    const uint8_t *bytes = look(player, sizeof header, error);

    stream->cue = NULL;
    if (bytes)
        memcpy(&header, bytes, sizeof header);
    if (!header.bytes || !(bytes = look(player, sizeof header + header.bytes, error)))
        return 0;
    bytes += sizeof header;
    player->offset += sizeof header + header.bytes;
    if (header.references == 0) {
        decode_cue(bytes, bytes + header.bytes, &player->cue);
        stream->cue = &player->cue;
    }
    decode(bytes, header.references, player->references);
    *batch = player->references;
    return header.references;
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
    return &player->stream;
}
