/* Dinero's traditional input: a code, and an address in hexadecimal.
 *
 *     2 408ed4
 *     0 10019d94
 *
 * A list of processes and addresses looks the same, except that here the 2s, which are fetches,
 * step through a program. */
#include "sim/input/forms/fields.h"
#include "sim/input/tools/tool.h"

#define LONGEST_INSTRUCTION 15U
#define LOWEST_CODE         0x1000U

struct dinero {
    uint64_t last_fetch;
    unsigned lines, fetches, steps;
};

static enum verdict read_line(struct log *log, const char *line)
{
    struct dinero *dinero = log->state;
    struct word field, extra;
    uint64_t code, address;

    if (!take_decimal(&line, &code))
        return FOREIGN;
    if (code > 5 || !next_field(&line, &field) || !word_value(field, 16, &address) ||
        next_field(&line, &extra))
        return DAMAGED;
    dinero->lines++;
    if (code == 2) {
        dinero->fetches++;
        dinero->steps +=
            address >= LOWEST_CODE && address - dinero->last_fetch - 1 < LONGEST_INSTRUCTION;
        dinero->last_fetch = address;
    }
    return RECORD;
}

/* A program makes more fetches than loads and stores. */
static bool is_confirmed(const void *state)
{
    const struct dinero *dinero = state;

    return 2 * dinero->fetches >= dinero->lines && 2 * dinero->steps > dinero->fetches;
}

const struct tool dinero_tool = {
    .format = "dinero",
    .title = "Dinero",
    .read_line = read_line,
    .state_size = sizeof(struct dinero),
    .is_confirmed = is_confirmed,
    .table = {.columns = "op,address", .ops = DINERO_CODES, .radix = 16},
};
