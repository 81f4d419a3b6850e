/* Pieces of users' text: comparing them, and showing them in a message. */
#pragma once

#include "model/types.h"

#include <string.h>

/* Part of a line, with no NUL of its own. */
struct word {
    const char *text;
    size_t length;
};

static inline struct word word_of(const char *text)
{
    return (struct word){text, strlen(text)};
}

/* These ignore letter case. A list has a blank between its words. */
bool same_word(struct word a, struct word b);
bool word_is_in(struct word word, const char *list);
/* The place of the word in the list, from 0, or -1. */
int word_place(struct word word, const char *list);

struct quoted {
    char text[200];
};

/* In quotes, shortened, and with escapes for whatever a terminal would not show as text. */
struct quoted quote_word(struct word word);
struct quoted quote_text(const char *text);
