#include "sim/input/tools/champsim.h"

#include "model/base/allocate.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>

#define LOADS 4U

/* A record is little-endian words: the instruction pointer, the two branch flags and the
 * registers, the stores' addresses, and the loads'. An address of 0 is no operand. */
struct variant {
    const char *name, *title;
    unsigned words, first_store, stores;
    bool has_asids; /* in a last word */
};

static const struct variant usual = {"ChampSim", "ChampSim (binary instructions)", 8, 2, 2, false};
static const struct variant cloudsuite = {
    "CloudSuite", "ChampSim's CloudSuite form (binary instructions)", 12, 3, 4, true};

struct champsim_reader {
    struct record_reader reader;
    const struct variant *variant;
    uint64_t block[8 * 12 * 48]; /* whole records of either kind */
    size_t length, at;           /* bytes in the block; the word where the current record starts */
    unsigned access;             /* the next one of that record */
    uint16_t first_asids;
};

static const struct variant *variant_of(enum format format)
{
    return format == FORMAT_CLOUDSUITE ? &cloudsuite : &usual;
}

const char *champsim_title(enum format format)
{
    return variant_of(format)->title;
}

/* In program order: the fetch, the loads, the stores. */
static struct record access_of(const struct variant *variant, const uint64_t *words,
                               unsigned access)
{
    const uint64_t *stores = words + variant->first_store, *loads = stores + variant->stores;

    if (access == 0)
        return (struct record){le64toh(words[0]), 1, .op = OP_FETCH};
    if (access <= LOADS)
        return (struct record){le64toh(loads[access - 1]), 1, OP_READ, .continues = true};
    return (struct record){le64toh(stores[access - 1 - LOADS]), 1, OP_WRITE, .continues = true};
}

static bool has_branch_flags(const uint64_t *words)
{
    return (le64toh(words[1]) & 0xfefe) == 0;
}

static bool fits(const struct variant *variant, const struct bytes *bytes)
{
    uint64_t head[PEEK_SIZE / sizeof(uint64_t)];
    size_t count = bytes->head_length / sizeof *head / variant->words;

    memcpy(head, bytes->head, sizeof head);
    for (const uint64_t *words = head; words < head + count * variant->words;
         words += variant->words) {
        uint64_t ip = le64toh(words[0]), top_byte = ip >> 56;

        if (!has_branch_flags(words) || ip == 0 || (top_byte != 0 && top_byte != UINT8_MAX))
            return false;
    }
    return count > 0;
}

enum format champsim_format_of(const struct bytes *bytes)
{
    bool is_usual = fits(&usual, bytes);

    if (fits(&cloudsuite, bytes) &&
        (!is_usual || bytes->head_length == cloudsuite.words * sizeof(uint64_t)))
        return FORMAT_CLOUDSUITE;
    return is_usual ? FORMAT_CHAMPSIM : FORMAT_AUTO;
}

/* ChampSim itself gives each trace one address space, whatever these say. */
static void watch_asids(struct champsim_reader *champsim, const uint64_t *words)
{
    uint16_t asids = (uint16_t)le64toh(words[cloudsuite.words - 1]);

    if (champsim->reader.place == 1)
        champsim->first_asids = asids;
    if (asids != champsim->first_asids)
        add_remark(&champsim->reader.notes.remarks,
                   "its records have several ASIDs, but were read as one process");
}

static bool start_instruction(struct champsim_reader *champsim, struct error *error)
{
    const struct variant *variant = champsim->variant;
    const char *name = champsim->reader.bytes->name;
    uint64_t number = ++champsim->reader.place;
    size_t size = variant->words * sizeof(uint64_t);
    size_t left = champsim->length - champsim->at * sizeof(uint64_t);

    if (left == 0) {
        champsim->at = 0;
        left = champsim->length = bytes_fill(champsim->reader.bytes, (char *)champsim->block,
                                             sizeof champsim->block, error);
        if (left == 0 || failed(error))
            return false;
    }
    if (left < size)
        return fail(error,
                    "%s: %s record %" PRIu64
                    " is truncated: it has %zu of %zu bytes; copy or download the file again",
                    name, variant->name, number, left, size);
    if (variant->has_asids)
        watch_asids(champsim, champsim->block + champsim->at);
    return has_branch_flags(champsim->block + champsim->at) ||
           fail(error,
                "%s: record %" PRIu64
                " is not a %zu-byte %s instruction: its branch flags are not 0 or 1",
                name, number, size, variant->name);
}

static bool next(struct record_reader *reader, struct record *record, struct error *error)
{
    struct champsim_reader *champsim = CONTAINER_OF(reader, struct champsim_reader, reader);
    const struct variant *variant = champsim->variant;

    do {
        if (champsim->access == 0 && !start_instruction(champsim, error))
            return false;
        *record = access_of(variant, champsim->block + champsim->at, champsim->access);
        if (champsim->access++ == LOADS + variant->stores) {
            champsim->access = 0;
            champsim->at += variant->words;
        }
    } while (record->continues && record->address == 0);
    return true;
}

static void close_reader(struct record_reader *reader)
{
    struct champsim_reader *champsim = CONTAINER_OF(reader, struct champsim_reader, reader);

    bytes_close(champsim->reader.bytes);
    free(champsim);
}

struct record_reader *read_champsim(struct source *source, enum format format, struct error *error)
{
    struct bytes *bytes = source_start_pass(source, error);

    if (!bytes)
        return NULL;

    struct champsim_reader *champsim = allocate(1, sizeof *champsim);

    champsim->reader = (struct record_reader){.next = next, .close = close_reader, .bytes = bytes};
    champsim->variant = variant_of(format);
    return &champsim->reader;
}
