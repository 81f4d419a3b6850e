#include "sim/input/forms/process_lines.h"

#include "sim/input/forms/fields.h"

#include <ctype.h>

static enum operation event_of(struct word word)
{
    if (word.length < strlen("end") || !isalpha((unsigned char)*word.text))
        return OP_UNKNOWN;
    if (word_is_in(word, "start starts started new create created"))
        return OP_START;
    if (word_is_in(word, "switch switched switching ctxswitch context_switch contextswitch"))
        return OP_SWITCH;
    if (word_is_in(word, "stop stops stopped exit exits exited end ends ended finish finished "
                         "terminate terminates terminated kill killed"))
        return OP_EXIT;
    return OP_UNKNOWN;
}

/* 7 or P7. */
static bool names_process(struct word word)
{
    size_t letters = (*word.text | ' ') == 'p';

    return word.length > letters && isdigit((unsigned char)word.text[letters]) &&
           strspn(word.text + letters, "0123456789") == word.length - letters;
}

enum operation process_line_in(const char *line, struct word *process)
{
    enum operation event = OP_UNKNOWN;
    bool says_process = false;

    *process = word_of("");
    for (struct word word; next_field(&line, &word);) {
        bool is_number = names_process(word);

        if (is_number && process->length == 0)
            *process = word;
        else if (is_number && event == OP_START)
            continue; /* its size */
        else if (event == OP_UNKNOWN && event_of(word) != OP_UNKNOWN)
            event = event_of(word);
        else if (word_is_in(word, "process proc pid"))
            says_process = true;
        else if (!word_is_in(word, "context to"))
            return OP_UNKNOWN;
    }
    if (process->length == 0)
        return OP_UNKNOWN;
    return event == OP_UNKNOWN && says_process ? OP_SWITCH : event;
}

bool process_id(struct word word, uint64_t *id)
{
    if (word_value(word, 10, id))
        return true;
    *id = 0xcbf29ce484222325U; /* FNV-1a */
    for (size_t i = 0; i < word.length; i++)
        *id = (*id ^ (unsigned char)word.text[i]) * 0x100000001b3U;
    *id |= 1ULL << 63;
    return false;
}

void name_process(struct process_name *name, struct word word)
{
    size_t length = process_id(word, &name->id) ? 0 : min_u64(word.length, sizeof name->text - 1);

    *(char *)mempcpy(name->text, word.text, length) = '\0';
}
