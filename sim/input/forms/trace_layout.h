/* How a text trace is laid out: found from its first lines, or told by the user's options. */
#pragma once

#include "sim/input/forms/fields.h"
#include "sim/input/forms/operations.h"
#include "sim/input/forms/trace_options.h"

#define NO_COLUMN (-1)

/* In the order of TRACE_FORMATS. */
enum format {
    FORMAT_AUTO,
    FORMAT_ADDRESSES,
    FORMAT_PAGES,
    FORMAT_LACKEY,
    FORMAT_PIN,
    FORMAT_DINERO,
    FORMAT_CHAMPSIM,
    FORMAT_CSV,
    FORMAT_SCENARIO,
};

enum unit { UNIT_UNKNOWN, UNIT_ADDRESSES, UNIT_PAGES, UNIT_LETTERS /* pages named A, B, C */ };

struct layout {
    enum format format;
    enum unit unit;
    unsigned radix; /* of numbers that have no 0x; 0 until it is known */
    struct op_codes codes;
    uint64_t first_line; /* the lines above it are titles */
    bool skip_text;

    bool is_string; /* any number of references on a line; otherwise a table, with one */

    bool is_option; /* a string from the command line, which has no titles or line numbers */

    /* Tables only. */
    char delimiter;        /* see split_fields() */
    uint64_t header_line;  /* 0 if there is none */
    int address, op, size; /* columns, from 0 */
    int field_count;       /* of a usual record */
    bool op_optional;      /* a record without one is a read */
    bool hash_is_data;     /* records start with # */
    bool program_output;   /* a traced program's own lines may be mixed in */

    char doubt[1024]; /* what was assumed, and the option that settles it */
};

/* Sets what the options say, and leaves the rest unknown. */
bool layout_from_options(const struct trace_options *options, struct layout *layout,
                         struct error *error);
void add_doubt(struct layout *layout, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* "Valgrind lackey (operation, hexadecimal address, size)", for the caller to free. */
char *describe_layout(const struct layout *layout);

enum line_kind { LINE_EMPTY /* or a comment */, LINE_MESSAGE, LINE_CONTENT };

/* Moves `line` past its indentation. */
enum line_kind classify_line(const struct layout *layout, const char **line);
/* For content that is no reference: whether it starts as tracers' messages do. */
bool reads_as_message(const char *line);
