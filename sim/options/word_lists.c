#include "sim/options/word_lists.h"

#include "model/base/allocate.h"
#include "model/types.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 32 };

static const char *next_word(const char *word)
{
    word += strcspn(word, " ");
    return word + (*word == ' ');
}

char *word_at(const char *list, unsigned index)
{
    while (index--)
        list = next_word(list);
    return format_text("%.*s", (int)strcspn(list, " "), list);
}

char *words_in_prose(const char *list)
{
    const char *last_space = strrchr(list, ' ');
    char *prose = allocate(2 * strlen(list) + sizeof " or ", 1), *end = prose;

    for (; *list; list++) {
        if (*list == ' ')
            end = stpcpy(end, list == last_space ? " or" : ",");
        *end++ = *list;
    }
    return prose;
}

char *words_joined(const char *list, char separator)
{
    char *joined = copy_text(list);

    for (char *space = joined; (space = strchr(space, ' ')); space++)
        *space = separator;
    return joined;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_WORD), columns = strnlen(b, LONGEST_WORD);
    size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};

    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            edits[i][j] = min_u64(min_u64(edits[i - 1][j], edits[i][j - 1]) + 1,
                                  edits[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                edits[i][j] = min_u64(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    }
    return edits[rows][columns];
}

struct nearest nearest_to(const char *typed)
{
    return (struct nearest){.typed = typed, .distance = SIZE_MAX};
}

/* A slip of the fingers ranks first; then a word with something added or left out, as in
 * "tlb-entries" for "tlb". */
void nearest_consider(struct nearest *nearest, const char *word)
{
    const char *typed = nearest->typed;
    size_t distance = edit_distance(typed, word);

    if (distance > max_u64(1, strlen(typed) / 4)) {
        if (strlen(typed) < 3 || !(strcasestr(word, typed) || strcasestr(typed, word)))
            return;
        distance += LONGEST_WORD;
    }
    if (distance < nearest->distance) {
        nearest->distance = distance;
        nearest->word = word;
    }
}
