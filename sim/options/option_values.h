/* How each type of value is read from text and written back. */
#pragma once

#include "sim/options/option_table.h"

/* `value` is the option's member of struct options. */
bool value_parse(const struct option_info *option, const char *text, void *value,
                 struct error *error);
/* Text that parses back to the same value, or NULL if there is no value. Free it. */
char *value_text(const struct option_info *option, const void *value);

/* The types whose values have several parts, separated by colons. */
bool compound_parse(const struct option_info *option, const char *text, void *value,
                    struct error *error);
char *compound_text(const struct option_info *option, const void *value);

/* Finds `word` among the option's words, or fails with a list of them. */
bool choice_parse(const struct option_info *option, const char *word, unsigned *index,
                  struct error *error);
