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
    FORMAT_CSV,
    FORMAT_SCENARIO,
    FORMAT_CHAMPSIM,
    FORMAT_CLOUDSUITE,
    FORMAT_TOOL, /* any of the names after those */
};

enum unit { UNIT_UNKNOWN, UNIT_ADDRESSES, UNIT_PAGES, UNIT_LETTERS /* pages named A, B, C */ };

struct layout {
    enum format format;
    const char *tool_name; /* with FORMAT_TOOL */
    const char *family;    /* the title of the known tool that wrote it, or NULL */
    enum unit unit;
    unsigned radix; /* of numbers that have no 0x; 0 until it is known */
    struct op_codes codes;
    uint64_t first_line; /* the lines above it are titles */
    bool skip_text;
    bool has_processes;

    bool is_string; /* any number of references on a line; otherwise a table, with one */

    bool is_option; /* a string from the command line, which has no titles or line numbers */

    /* Tables only. */
    char delimiter;                 /* see split_fields() */
    uint64_t header_line;           /* 0 if there is none */
    int address, op, size, process; /* columns, from 0 */
    int field_count;                /* of a usual record */
    bool op_optional;               /* a record without one is a read */
    char separator;                 /* after the first field of a usual record */
    bool guess_size;                /* the columns are named, but a size may follow them */
    bool strict;                    /* no line with an address is a message */
    bool hash_is_data;              /* records start with # */
    bool program_output;            /* a traced program's own lines may be mixed in */

    char doubt[1024]; /* what was assumed, and the option that settles it */
};

/* Sets what the options say, and leaves the rest unknown. */
bool layout_from_options(const struct trace_options *options, struct layout *layout,
                         struct error *error);
/* From a list such as "-,op,address". */
bool parse_columns(const char *list, struct layout *layout, struct error *error);
void add_doubt(struct layout *layout, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Says that an unused column may be a process, and how to make it one. */
void doubt_process(struct layout *layout, int process, bool address_is_sure);
/* "Valgrind lackey (operation, hexadecimal address, size)", for the caller to free. */
char *describe_layout(const struct layout *layout);

static inline bool names_pages(const struct layout *layout)
{
    return layout->unit == UNIT_PAGES || layout->unit == UNIT_LETTERS;
}
