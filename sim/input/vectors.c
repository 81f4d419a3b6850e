#include "sim/input/vectors.h"

#include "sim/input/file/lines.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define SPACES " \t"

/* clang-format off */
enum key { KEY_MODE, KEY_ROOT, KEY_PRIV, KEY_SUM, KEY_MXR, KEY_ADUE, KEY_OP, KEY_VA, KEY_MEM,
           KEY_EXPECT, KEY_PA, KEY_AFTER, KEY_COUNT };
/* clang-format on */

/* Each list is in the order of its enum. */
static const char keys[] = "mode|root|priv|sum|mxr|adue|op|va|mem|expect|pa|after";
static const char modes[] = "sv32|sv39|sv48|sv57";
static const char operations[] = "r|w|x";
static const char outcomes[] = "ok|page-fault|access-fault";

/* Only the first error is kept, so the readers below carry on after one. */
struct fields {
    const struct lines *lines;
    struct error *error;
    char *values[KEY_COUNT];
    const char *names[KEY_COUNT];
};

const char *vector_outcome_name(enum outcome outcome)
{
    return (const char *[]){"ok", "page-fault", "access-fault", "tlb-miss"}[outcome];
}

const struct vector_word *vector_word_at(const struct vector_words *words, paddr_t address)
{
    for (size_t i = 0; i < words->count; i++) {
        if (words->words[i].address == address)
            return &words->words[i];
    }
    return NULL;
}

static int position_in(const char *choices, const char *word)
{
    for (int position = 0; *choices; position++) {
        size_t length = strcspn(choices, "|");

        if (strlen(word) == length && strncasecmp(choices, word, length) == 0)
            return position;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

static void lacks(const struct fields *fields, enum key key)
{
    const char *name = keys;

    while (key--)
        name = strchr(name, '|') + 1;
    lines_fail(fields->lines, fields->error, "this case has no %.*s=; add it",
               (int)strcspn(name, "|"), name);
}

static void take_field(struct fields *fields, char *text)
{
    const char *name = strsep(&text, "=");
    int key = position_in(keys, name);

    if (!text) {
        lines_fail(fields->lines, fields->error,
                   "'%.60s' is not KEY=VALUE; a case starts like mode=sv39", name);
    } else if (key < 0) {
        lines_fail(fields->lines, fields->error, "unknown key '%.60s'; the keys are %s", name,
                   keys);
    } else if (fields->values[key]) {
        lines_fail(fields->lines, fields->error, "%s= stands twice; give one case a line", name);
    } else {
        fields->names[key] = name;
        fields->values[key] = text;
    }
}

static bool split(struct fields *fields, char *line)
{
    char *rest;

    for (char *text = strtok_r(line, SPACES, &rest); text; text = strtok_r(NULL, SPACES, &rest))
        take_field(fields, text);
    for (enum key key = 0; key < KEY_COUNT; key++) {
        if (!fields->values[key] && key != KEY_PA) {
            lacks(fields, key);
            return false;
        }
    }
    return !failed(fields->error);
}

static unsigned choice(const struct fields *fields, enum key key, const char *choices)
{
    int position = position_in(choices, fields->values[key]);

    if (position >= 0)
        return (unsigned)position;
    lines_fail(fields->lines, fields->error, "%s is '%.60s', but must be %s", fields->names[key],
               fields->values[key], choices);
    return 0;
}

static uint64_t hexadecimal(const struct fields *fields, enum key key, const char *text,
                            unsigned bits)
{
    char *end;

    errno = 0;
    uint64_t number = strtoull(text, &end, 16);

    if (!isxdigit((unsigned char)text[0]) || *end)
        lines_fail(fields->lines, fields->error, "'%.60s' in %s= is not a hexadecimal number", text,
                   fields->names[key]);
    else if (errno || (bits < 64 && number >> bits))
        lines_fail(fields->lines, fields->error, "%.60s in %s= needs more than the mode's %u bits",
                   text, fields->names[key], bits);
    return number;
}

static void read_word(const struct fields *fields, enum key key, char *text, unsigned size,
                      struct vector_words *words)
{
    const char *address_text = strsep(&text, ":"), *problem = NULL;

    if (!text) {
        lines_fail(fields->lines, fields->error, "'%.60s' in %s= is not ADDRESS:PTE, or - for none",
                   address_text, fields->names[key]);
        return;
    }

    paddr_t address = hexadecimal(fields, key, address_text, 64);
    pte_t value = hexadecimal(fields, key, text, 8 * size);

    if (address - VECTOR_RAM_BASE >= VECTOR_RAM_SIZE)
        problem = "is outside the RAM, 0x80000000 to 0x8fffffff";
    else if (address % size)
        problem = "is not a multiple of the size of a PTE";
    else if (vector_word_at(words, address))
        problem = "stands twice";
    else if (words->count == MAX_VECTOR_WORDS)
        problem = "is one word too many; list only those near the walk";
    else
        words->words[words->count++] = (struct vector_word){address, value};
    if (problem)
        lines_fail(fields->lines, fields->error, "address 0x%" PRIx64 " in %s= %s", address,
                   fields->names[key], problem);
}

static void read_words(const struct fields *fields, enum key key, unsigned size,
                       struct vector_words *words)
{
    char *rest = fields->values[key];

    words->count = 0;
    if (strcmp(rest, "-") == 0)
        return;
    while (rest && !failed(fields->error))
        read_word(fields, key, strsep(&rest, ","), size, words);
}

static void read_access(const struct fields *fields, struct vector *vector)
{
    vector->mode = choice(fields, KEY_MODE, modes);

    const struct mode_info *mode = mode_info(vector->mode);
    struct mmu_context *context = &vector->context;

    *context = (struct mmu_context){0};
    context->root = hexadecimal(fields, KEY_ROOT, fields->values[KEY_ROOT], mode->physical_bits);
    if (context->root % 4096)
        lines_fail(fields->lines, fields->error, "root must be a multiple of 0x1000");
    context->user = choice(fields, KEY_PRIV, "s|u");
    context->sum = choice(fields, KEY_SUM, "0|1");
    context->mxr = choice(fields, KEY_MXR, "0|1");
    context->update_ad = choice(fields, KEY_ADUE, "0|1");
    vector->op = choice(fields, KEY_OP, operations);
    vector->va = hexadecimal(fields, KEY_VA, fields->values[KEY_VA], 8 * mode->pte_size);
    read_words(fields, KEY_MEM, mode->pte_size, &vector->before);
}

static void read_result(const struct fields *fields, struct vector *vector)
{
    const struct mode_info *mode = mode_info(vector->mode);
    const char *pa = fields->values[KEY_PA];

    vector->outcome = choice(fields, KEY_EXPECT, outcomes);
    if (vector->outcome == OUTCOME_DONE && !pa)
        lacks(fields, KEY_PA);
    if (vector->outcome != OUTCOME_DONE && pa)
        lines_fail(fields->lines, fields->error, "a fault has no physical address; remove pa=");
    vector->pa = pa ? hexadecimal(fields, KEY_PA, pa, mode->physical_bits) : 0;
    read_words(fields, KEY_AFTER, mode->pte_size, &vector->changed);
}

bool vector_read(struct lines *lines, struct vector *vector, struct error *error)
{
    for (char *line; (line = lines_next(lines, error));) {
        struct fields fields = {.lines = lines, .error = error};

        line[strcspn(line, "#")] = '\0';
        if (line[strspn(line, SPACES)] == '\0')
            continue;
        if (!split(&fields, line))
            return false;
        vector->line = lines_number(lines);
        read_access(&fields, vector);
        read_result(&fields, vector);
        return !failed(error);
    }
    return false;
}
