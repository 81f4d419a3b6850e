#include "sim/host/words.h"

#include <stdio.h>
#include <strings.h>

#define MAX_QUOTED 44U

bool same_word(struct word a, struct word b)
{
    return a.length == b.length && strncasecmp(a.text, b.text, a.length) == 0;
}

int word_place(struct word word, const char *list)
{
    for (int index = 0; *list && word.length > 0; index++) {
        struct word entry = {list, 1};

        while (list[entry.length] > ' ')
            entry.length++;
        if ((*list | ' ') == (*word.text | ' ') && same_word(word, entry))
            return index;
        list += entry.length + (list[entry.length] == ' ');
    }
    return -1;
}

bool word_is_in(struct word word, const char *list)
{
    return word_place(word, list) >= 0;
}

/* The length of the printable UTF-8 character at `text`, or 0 if there is none. */
static size_t printable_length(const unsigned char *text, size_t left)
{
    static const uint32_t lowest[] = {0, ' ', 0xa0, 0x800, 0x10000};
    size_t length = *text < 0x7f ? 1 : *text < 0xc0 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
    uint32_t code = length == 1 ? *text : *text & (0xffU >> length);

    if (length > left)
        return 0;
    for (size_t i = 1; i < length; i++) {
        if (text[i] >> 6 != 2)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    return code >= lowest[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length
                                                                                          : 0;
}

struct quoted quote_word(struct word word)
{
    const unsigned char *text = (const unsigned char *)word.text;
    struct quoted quoted = {"'"};
    char *out = quoted.text + 1;
    size_t at = 0;

    while (at < word.length && at < MAX_QUOTED) {
        size_t length = printable_length(text + at, word.length - at);

        if (length > 0)
            out = mempcpy(out, text + at, length);
        else
            out += sprintf(out, text[at] == '\t' ? " " : "\\x%02x", text[at]);
        at += length ? length : 1;
    }
    sprintf(out, "%s'", at < word.length ? "..." : "");
    return quoted;
}

struct quoted quote_text(const char *text)
{
    return quote_word(word_of(text));
}
