#include "sim/input/forms/champsim.h"

#include "model/base/allocate.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>

#define LOADS    4U
#define STORES   2U
#define ACCESSES (1 + LOADS + STORES)

/* Little-endian. An address of 0 is an operand that the instruction does not have. */
struct instruction {
    uint64_t ip;
    uint8_t is_branch, branch_taken;
    uint8_t registers[6];
    uint64_t stores[STORES], loads[LOADS];
};

_Static_assert(sizeof(struct instruction) == 64, "the record has no padding");

struct champsim_reader {
    struct record_reader reader;
    struct instruction block[512];
    size_t length, index; /* bytes in the block; the current instruction */
    unsigned access;      /* the next one of that instruction */
};

/* In program order: the fetch, the loads, the stores. */
static struct record access_of(const struct instruction *instruction, unsigned access)
{
    if (access == 0)
        return (struct record){le64toh(instruction->ip), 1, OP_FETCH, false};
    if (access <= LOADS)
        return (struct record){le64toh(instruction->loads[access - 1]), 1, OP_READ, true};
    return (struct record){le64toh(instruction->stores[access - 1 - LOADS]), 1, OP_WRITE, true};
}

static bool is_plausible(const struct instruction *instruction)
{
    return instruction->is_branch <= 1 && instruction->branch_taken <= 1;
}

bool looks_like_champsim(const struct bytes *bytes)
{
    struct instruction first[PEEK_SIZE / sizeof(struct instruction)];
    size_t count = bytes->head_length / sizeof *first;

    memcpy(first, bytes->head, sizeof first);
    for (size_t i = 0; i < count; i++) {
        uint64_t ip = le64toh(first[i].ip), top_byte = ip >> 56;

        if (!is_plausible(&first[i]) || ip == 0 || (top_byte != 0 && top_byte != UINT8_MAX))
            return false;
    }
    return count > 0;
}

static bool start_instruction(struct champsim_reader *champsim, struct error *error)
{
    const char *name = champsim->reader.bytes->name;
    uint64_t number = ++champsim->reader.place;

    if (champsim->index == champsim->length / sizeof(struct instruction)) {
        size_t left_over = champsim->length % sizeof(struct instruction);

        champsim->index = 0;
        champsim->length = left_over ? left_over
                                     : bytes_fill(champsim->reader.bytes, (char *)champsim->block,
                                                  sizeof champsim->block, error);
        if (champsim->length == 0 || failed(error))
            return false;
        if (champsim->length < sizeof(struct instruction))
            return fail(error,
                        "%s: ChampSim record %" PRIu64
                        " is truncated: it has %zu of 64 bytes; copy or download the file again",
                        name, number, champsim->length);
    }
    return is_plausible(&champsim->block[champsim->index]) ||
           fail(error,
                "%s: record %" PRIu64
                " is not a 64-byte ChampSim instruction: its branch flags are not 0 or 1",
                name, number);
}

static bool next(struct record_reader *reader, struct record *record, struct error *error)
{
    struct champsim_reader *champsim = CONTAINER_OF(reader, struct champsim_reader, reader);

    do {
        if (champsim->access == 0 && !start_instruction(champsim, error))
            return false;
        *record = access_of(&champsim->block[champsim->index], champsim->access);
        if (++champsim->access == ACCESSES) {
            champsim->access = 0;
            champsim->index++;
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

struct record_reader *read_champsim(struct source *source, struct error *error)
{
    struct bytes *bytes = source_start_pass(source, error);

    if (!bytes)
        return NULL;

    struct champsim_reader *champsim = allocate(1, sizeof *champsim);

    champsim->reader = (struct record_reader){.next = next, .close = close_reader, .bytes = bytes};
    return &champsim->reader;
}
