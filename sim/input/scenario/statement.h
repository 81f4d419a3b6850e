/* One line of a scenario, split into words that its parser takes one by one. */
#pragma once

#include "sim/input/file/lines.h"

#define MAX_WORDS 16

struct statement {
    const struct lines *lines;
    struct error *error;
    const char *usage;      /* the command's form, for messages */
    char *words[MAX_WORDS]; /* the command first; NULL once taken */
    size_t count;
};

typedef const char *value_parser(const char *text, uint64_t *value);

/* Splits the line in place at blanks, commas and semicolons outside quotes, up to a comment. */
bool statement_split(struct statement *statement, char *line);

/* The next word that has not been taken, or NULL after an error that says `what` is missing. */
const char *take_word(struct statement *statement, const char *what);
bool take_value(struct statement *statement, const char *what, value_parser *parse,
                uint64_t *value);
/* Sets the word's place in `choices`, a list with blanks between. */
bool take_choice(struct statement *statement, const char *what, const char *choices, int *index);

/* These may be anywhere on the line, or absent. */
bool take_flag(struct statement *statement, const char *flag);
const char *take_setting(struct statement *statement, const char *key);
bool take_setting_value(struct statement *statement, const char *key, value_parser *parse,
                        uint64_t *value);

bool has_more_words(const struct statement *statement);
/* Fails if any word is left. */
bool statement_end(struct statement *statement);
