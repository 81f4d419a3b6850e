/* The fields of a line of a trace, and the numbers in them. */
#pragma once

#include "sim/host/words.h"

#define MAX_FIELDS 64

struct fields {
    struct word at[MAX_FIELDS]; /* later ones are left out */
    int count;
    bool glued; /* an operation was split from its number, as in 2w */
};

/* The length of a terminal's colour code, which a tracer may leave in a log; 0 if there is none. */
size_t colour_code_at(const char *text);
bool starts_comment(const char *text);
/* The next word between separators of any kind. False at the end of the line or at a comment. */
bool next_field(const char **cursor, struct word *field);
/* Parts a word such as 2w or R0x10. */
bool split_glued(struct word word, struct word *number, struct word *op);

/* With a delimiter, fields are the cells of a table: they may be quoted, empty or have blanks
 * inside. With 0, they are the words that next_field() finds. */
void split_fields(const char *line, char delimiter, struct fields *fields);

/* The field in a column, or an empty word. */
static inline struct word field_at(const struct fields *fields, int column)
{
    return column >= 0 && column < fields->count ? fields->at[column] : (struct word){"", 0};
}

/* A number as it is written, before its radix is known. */
struct numeral {
    struct word digits;
    bool marked_hex;  /* by 0x, $, h or 32'h */
    bool has_letters; /* a to f */
    bool spreadsheet; /* as in 12.0 or 1.2E+01 */
};

bool scan_numeral(struct word word, struct numeral *numeral);
/* `radix` is for a numeral that is not marked. False if it is not in that radix, or needs over 64
 * bits. */
bool numeral_value(const struct numeral *numeral, unsigned radix, uint64_t *value);
/* Both steps. */
bool word_value(struct word word, unsigned radix, uint64_t *value);
