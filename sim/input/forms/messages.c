#include "sim/input/forms/messages.h"

#include <ctype.h>

enum line_kind classify_line(const struct layout *layout, const char **line)
{
    const char *text = *line + strspn(*line, layout->delimiter == '\t' ? " " : " \t\f");

    *line = text;
    if (isalnum((unsigned char)*text))
        return LINE_CONTENT;
    if (*text == '#' && layout->hash_is_data && !isalpha((unsigned char)text[1])) {
        ++*line;
        return LINE_CONTENT;
    }
    if (!text[strspn(text, " \t\f,;|\"")] || starts_comment(text + (*text == '"')) ||
        *text == '%' || (*text == ';' && layout->delimiter != ';'))
        return LINE_EMPTY;
    /* Valgrind's ==12== and --12--, a code fence, or a rule across a table. */
    if ((strchr("=-*`", *text) && text[1] == *text) || strncmp(text, "/*", 2) == 0 ||
        !text[strspn(text, "-=+|:_ ")])
        return LINE_MESSAGE;
    return LINE_CONTENT;
}

static bool tells_of_an_event(const char *line)
{
    for (struct word word; next_field(&line, &word);) {
        word.length -= word.length > 1 && strchr(".!", word.text[word.length - 1]);
        if (word_is_in(word, "tracing tracer thread phase checkpoint signal switch begin started "
                             "starting stopped finished complete completed flushed flushing "
                             "attached detached exited exiting loaded loading"))
            return true;
    }
    return false;
}

bool opens_a_message(struct word word)
{
    return word_is_in(word, "total totals end eof done summary warning info note");
}

bool reads_as_message(const char *line)
{
    const char *colon = strchr(line, ':'), *cursor = line;
    struct word first;

    if (*line && strchr("[(<>!*+", *line))
        return !isdigit((unsigned char)line[1]) || *line == '[';
    if (!next_field(&cursor, &first))
        return true; /* a rule, or a bracket on its own line */
    if (opens_a_message(first))
        return true;
    if (isdigit((unsigned char)*line))
        return false;
    return (isalpha((unsigned char)*line) && colon &&
            (colon[1] == ' ' || colon[1] == '\t' || !colon[1])) ||
           tells_of_an_event(line);
}

/* A word such as "decade", or a count, is none. */
static bool is_address(struct word word)
{
    struct numeral numeral;

    return scan_numeral(word, &numeral) &&
           (numeral.marked_hex || (word.length >= 6 && (numeral.has_letters || *word.text == '0') &&
                                   strcspn(word.text, "0123456789") < word.length));
}

bool holds_address(const char *line)
{
    for (struct word word; next_field(&line, &word);) {
        if (is_address(word))
            return true;
    }
    return false;
}

bool looks_like_record(const char *line)
{
    bool after_op = false, after_address = false;

    for (struct word word; next_field(&line, &word);) {
        bool op = is_plain_operation(word) || word_is_in(word, "l s i m fetch ifetch");
        bool address = !op && is_address(word);

        if ((op && after_address) || (address && after_op))
            return true;
        after_op = op;
        after_address = address;
    }
    return false;
}
