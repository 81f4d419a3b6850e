/* Lists of words, separated by spaces, and the search for the word that a user meant. */
#pragma once

#include "sim/host/words.h"

/* Each result is the caller's to free. */
char *word_at(const char *list, unsigned index);
/* "a, b or c" */
char *words_in_prose(const char *list);
char *words_joined(const char *list, char separator);

struct nearest {
    const char *typed;
    const char *word; /* the best so far; NULL while none is near enough to suggest */
    size_t distance;
};

struct nearest nearest_to(const char *typed);
void nearest_consider(struct nearest *nearest, const char *word);
