/* Users' text, written so that it stays text. */
#pragma once

#include <jansson.h>
#include <stdint.h>
#include <stdio.h>

/* One CSV field, quoted if it needs to be. Text that a spreadsheet would take for a formula
 * (it starts with =, +, -, @, a tab or a return) gets an apostrophe in front. */
void csv_text(FILE *file, const char *text);

/* For a terminal: control characters and bytes that are not UTF-8 become \xNN. Free the result. */
char *printable(const char *text);
/* The same, written out; newlines and tabs are kept, for messages of several lines. */
void print_lines(FILE *file, const char *text);

/* One word of a command that the user may paste into a shell. */
void print_shell_word(FILE *file, const char *text);

/* A JSON string. Bytes that are not UTF-8 become \xNN. */
json_t *json_text(const char *text);
/* A JSON number. Past 2^63 - 1, where Jansson's integers end, it is a real. */
json_t *json_count(uint64_t count);
