#include "sim/input/forms/shapes.h"

#include "model/base/allocate.h"
#include "sim/input/file/lines.h"
#include "sim/input/forms/address_width.h"
#include "sim/input/forms/digits.h"

#include <stdlib.h>

#define MAX_CHUNKS       4U
#define MAX_SHAPE_LENGTH ((size_t)MAX_CHUNKS * CHUNK)
#define SHAPES_A_LENGTH  8U
#define MAX_SIZE_DIGITS  3U

_Static_assert(MAX_SHAPE_LENGTH <= LINES_MARGIN, "a pattern may reach past the end of the text");

struct shape {
    struct chunk_pattern pattern[MAX_CHUNKS];
    unsigned length, chunks;
    unsigned address_end, op_at;
    uint64_t address_mask; /* four bits for each digit */
    uint64_t size_bound;   /* above any size that its digits can write; 0 with no size */
    bool decimal;
    bool plain;          /* one chunk, a hexadecimal address and no size: worth a loop of its own */
    uint8_t op_for[256]; /* by the character at op_at; OP_UNKNOWN until one is seen */
    struct shape *next;  /* of the same length */
};

struct shapes {
    const struct layout *layout;
    uint64_t page_size;
    uint64_t highest; /* the last address, or page, from 0 up that the mode has */
    struct shape *by_length[MAX_SHAPE_LENGTH + 1];
};

struct shapes *shapes_create(const struct layout *layout, const struct mmu_config *mmu)
{
    struct shapes *shapes = allocate(1, sizeof *shapes);

    shapes->layout = layout;
    shapes->page_size = mmu->page_size;
    shapes->highest = highest_low_address(mmu) / (layout->unit == UNIT_PAGES ? mmu->page_size : 1);
    return shapes;
}

void shapes_destroy(struct shapes *shapes)
{
    for (size_t length = 0; length <= MAX_SHAPE_LENGTH; length++) {
        for (struct shape *shape = shapes->by_length[length], *next; shape; shape = next) {
            next = shape->next;
            free(shape);
        }
    }
    free(shapes);
}

static void allow(struct shape *shape, size_t at, int low, int high, bool letters)
{
    pattern_allow(&shape->pattern[at / CHUNK], at % CHUNK, (unsigned char)low, (unsigned char)high,
                  letters);
}

/* Lets a field's digits vary. False unless it is a simple run of them. */
static bool allow_digits(struct shape *shape, const char *line, struct word field, unsigned radix,
                         struct numeral *numeral)
{
    /* Whether a dash separates depends on what comes before it. */
    if (!scan_numeral(field, numeral) || numeral->spreadsheet || field.text[field.length] == '-' ||
        numeral->digits.text + numeral->digits.length != field.text + field.length ||
        strspn(numeral->digits.text, "0123456789abcdefABCDEF") != numeral->digits.length)
        return false;
    for (size_t i = 0; i < numeral->digits.length; i++)
        allow(shape, (size_t)(numeral->digits.text - line) + i, '0', '9',
              numeral->marked_hex || numeral->has_letters || radix == 16);
    return true;
}

static bool trace_numbers(struct shape *shape, const struct layout *layout, const char *line,
                          const struct fields *fields)
{
    struct numeral number;

    for (int column = 0; column < fields->count; column++) {
        bool is_address = column == layout->address, is_size = column == layout->size;
        bool varies =
            column != layout->op && column != layout->process &&
            allow_digits(shape, line, fields->at[column], is_address ? layout->radix : 10, &number);

        if (!is_address && !is_size)
            continue;
        if (!varies || number.digits.length == 0 ||
            number.digits.length > (is_size ? MAX_SIZE_DIGITS : CHUNK))
            return false;
        if (is_size) {
            shape->size_bound = 1ULL << 4 * number.digits.length;
        } else {
            shape->address_end = (unsigned)(number.digits.text + number.digits.length - line);
            shape->address_mask = UINT64_MAX >> 4 * (CHUNK - number.digits.length);
            shape->decimal = layout->radix == 10 && !number.marked_hex;
        }
    }
    return true;
}

/* Keeps the newest shapes of each length. */
static struct shape *remember(struct shapes *shapes, const struct shape *shape)
{
    struct shape **link = &shapes->by_length[shape->length];

    for (unsigned kept = 1; *link; link = &(*link)->next, kept++) {
        if (memcmp((*link)->pattern, shape->pattern, sizeof shape->pattern) == 0)
            return *link;
        if (kept == SHAPES_A_LENGTH) {
            free(*link);
            *link = NULL;
            break;
        }
    }

    struct shape *copy = allocate(1, sizeof *copy);

    *copy = *shape;
    copy->next = shapes->by_length[shape->length];
    memset(copy->op_for, OP_UNKNOWN, sizeof copy->op_for);
    return shapes->by_length[shape->length] = copy;
}

void shapes_learn(struct shapes *shapes, const char *line, const char *ending,
                  const struct fields *fields, enum operation op)
{
    const struct layout *layout = shapes->layout;
    size_t text_length = strlen(line), length = text_length + strlen(ending);
    struct word op_word = field_at(fields, layout->op);

    if (length > MAX_SHAPE_LENGTH || !strchr(ending, '\n') || fields->glued || op == OP_MODIFY ||
        open_quote_in(line) || (layout->unit == UNIT_PAGES && layout->size != NO_COLUMN))
        return;

    struct shape shape = {.length = (unsigned)length, .chunks = (unsigned)divide_up(length, CHUNK)};

    for (size_t at = 0; at < shape.chunks * (size_t)CHUNK; at++) {
        int exact = at < text_length ? line[at] : at < length ? ending[at - text_length] : 0;

        allow(&shape, at, exact, at < length ? exact : UINT8_MAX, false);
    }
    if (!trace_numbers(&shape, layout, line, fields))
        return;
    shape.plain =
        shape.chunks == 1 && !shape.decimal && !shape.size_bound && layout->unit != UNIT_PAGES;
    /* An operation that is not one character is part of the pattern, so the newline stands in. */
    shape.op_at = (unsigned)(op_word.length == 1 ? (size_t)(op_word.text - line) : length - 1);
    if (op_word.length == 1)
        allow(&shape, shape.op_at, '0', 'z', false);
    remember(shapes, &shape)->op_for[op_word.length == 1 ? (uint8_t)*op_word.text : '\n'] =
        (uint8_t)op;
}

struct cursor {
    const char *text;
    struct reference *out;
};

/* The inner loop of a run. With `plain` a constant, the compiler drops what does not apply. */
static inline __attribute__((always_inline)) struct cursor
read_run(const struct shapes *shapes, const struct shape *shape, struct cursor at,
         const struct reference *end, bool plain)
{
    /* Copies, since the stores below could change the originals for all the compiler knows. */
    const struct chunk_pattern first = shape->pattern[0];
    const size_t length = shape->length, op_at = shape->op_at, address_end = shape->address_end;
    const uint64_t mask = shape->address_mask, highest = shapes->highest;

    do {
        uint8_t op = shape->op_for[(uint8_t)at.text[op_at]];

        if (!chunk_matches(at.text, &first) || op == OP_UNKNOWN)
            break;
        for (size_t i = 1; !plain && i < shape->chunks; i++) {
            if (!chunk_matches(at.text + i * CHUNK, &shape->pattern[i]))
                return at;
        }

        uint64_t va = chunk_digits(at.text + address_end - CHUNK) & mask;

        if (!plain && shape->decimal)
            va = decimal_from_digits(va);
        if (va > highest)
            break;
        if (!plain && shapes->layout->unit == UNIT_PAGES)
            va *= shapes->page_size;
        if (!plain && (va & (shapes->page_size - 1)) + shape->size_bound > shapes->page_size)
            break; /* it may cross into the next page */
        *at.out++ = (struct reference){va, op, true};
        at.text += length;
    } while (at.out < end);
    return at;
}

static const struct shape *shapes_as_long_as(const struct shapes *shapes, const char *line)
{
    for (unsigned at = 0; at < MAX_SHAPE_LENGTH; at += CHUNK) {
        uint64_t newlines = chunk_newlines(line + at);

        if (newlines)
            return shapes->by_length[at + (unsigned)__builtin_ctzll(newlines) + 1];
    }
    return NULL;
}

size_t shapes_read(const struct shapes *shapes, const char **text, struct reference *batch,
                   size_t room)
{
    const struct shape *shape = shapes_as_long_as(shapes, *text);
    struct cursor at = {*text, batch};

    while (shape && at.out < batch + room) {
        const char *before = at.text;

        at = shape->plain ? read_run(shapes, shape, at, batch + room, true)
                          : read_run(shapes, shape, at, batch + room, false);
        shape = at.text == before ? shape->next : shapes_as_long_as(shapes, at.text);
    }
    *text = at.text;
    return (size_t)(at.out - batch);
}
