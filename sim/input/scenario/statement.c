#include "sim/input/scenario/statement.h"

#include "sim/host/words.h"

#include <strings.h>

#define SEPARATORS " \t\f,;"

/* Copies a word down over its quotes. Returns where it ended, or NULL if a quote is open. */
static char *unquote(char *in, char **out)
{
    bool quoted = false;

    for (; *in && (quoted || !strchr(SEPARATORS "#", *in)); in++) {
        if (*in == '"')
            quoted = !quoted;
        else
            *(*out)++ = *in;
    }
    return quoted ? NULL : in;
}

bool statement_split(struct statement *statement, char *line)
{
    statement->count = 0;
    for (bool more = true; more;) {
        char *word = line + strspn(line, SEPARATORS), *end = word;

        if (strncmp(word, "\"#", 2) == 0 && statement->count == 0)
            break; /* a comment that a spreadsheet has put in quotes */
        line = unquote(word, &end);
        if (!line)
            return lines_fail(statement->lines, statement->error, "a quote is not closed");
        more = *line && *line != '#';
        line++;
        *end = '\0';
        if (*word && statement->count == MAX_WORDS)
            return lines_fail(statement->lines, statement->error,
                              "too many words; give each command its own line");
        if (*word)
            statement->words[statement->count++] = word;
    }
    return true;
}

static size_t first_word_left(const struct statement *statement)
{
    size_t index = 1;

    while (index < statement->count && !statement->words[index])
        index++;
    return index;
}

static const char *take_at(struct statement *statement, size_t index)
{
    const char *word = statement->words[index];

    statement->words[index] = NULL;
    return word;
}

bool has_more_words(const struct statement *statement)
{
    return first_word_left(statement) < statement->count;
}

const char *take_word(struct statement *statement, const char *what)
{
    if (has_more_words(statement))
        return take_at(statement, first_word_left(statement));
    lines_fail(statement->lines, statement->error, "the %s is missing; the form is: %s", what,
               statement->usage);
    return NULL;
}

static bool convert(struct statement *statement, const char *what, const char *text,
                    value_parser *parse, uint64_t *value)
{
    const char *problem = parse(text, value);

    return !problem || lines_fail(statement->lines, statement->error, "%s %s %s", what,
                                  quote_text(text).text, problem);
}

bool take_value(struct statement *statement, const char *what, value_parser *parse, uint64_t *value)
{
    const char *word = take_word(statement, what);

    return word && convert(statement, what, word, parse, value);
}

bool take_choice(struct statement *statement, const char *what, const char *choices, int *index)
{
    const char *word = take_word(statement, what);

    if (!word)
        return false;
    *index = word_place(word_of(word), choices);
    return *index >= 0 ||
           lines_fail(statement->lines, statement->error, "%s %s is not known; the form is: %s",
                      what, quote_text(word).text, statement->usage);
}

bool take_flag(struct statement *statement, const char *flag)
{
    for (size_t i = 1; i < statement->count; i++) {
        if (statement->words[i] && strcasecmp(statement->words[i], flag) == 0)
            return take_at(statement, i) != NULL;
    }
    return false;
}

const char *take_setting(struct statement *statement, const char *key)
{
    size_t length = strlen(key);

    for (size_t i = 1; i < statement->count; i++) {
        const char *word = statement->words[i];

        if (word && strncasecmp(word, key, length) == 0 && word[length] == '=')
            return take_at(statement, i) + length + 1;
    }
    return NULL;
}

bool take_setting_value(struct statement *statement, const char *key, value_parser *parse,
                        uint64_t *value)
{
    const char *text = take_setting(statement, key);

    return !text || convert(statement, key, text, parse, value);
}

bool statement_end(struct statement *statement)
{
    return !has_more_words(statement) ||
           lines_fail(
               statement->lines, statement->error, "%s does not belong here; the form is: %s",
               quote_text(statement->words[first_word_left(statement)]).text, statement->usage);
}
