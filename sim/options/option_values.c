#include "sim/options/option_values.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"
#include "sim/options/policy_spec.h"
#include "sim/options/word_lists.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *sweep_hint(const char *text)
{
    return strchr(text, ',') || strstr(text, "..") ? "; lists and ranges are for `mmulab sweep`"
                                                   : "";
}

static bool parse_flag(const struct option_info *option, const char *text, bool *flag,
                       struct error *error)
{
    int index = word_place(word_of(text), "off on no yes false true 0 1");

    if (index < 0)
        return fail(error, "--%s: '%.100s' is not on or off", option->name, text);
    *flag = index % 2;
    return true;
}

static char *quantity_text(const struct option_info *option, uint64_t value)
{
    if (value == NEVER && option->never)
        return copy_text(option->never);
    if (option->type == VALUE_COUNT)
        return format_text("%" PRIu64, value);
    return copy_text((option->type == VALUE_SIZE ? format_size(value) : format_time(value)).text);
}

static bool refuse_range(const struct option_info *option, const char *text, bool too_small,
                         struct error *error)
{
    char *bound = quantity_text(option, too_small ? option->least : option->most);

    fail(error, "--%s: %.100s is too %s; it must be at %s %s", option->name, text,
         too_small ? "small" : "large", too_small ? "least" : "most", bound);
    free(bound);
    return false;
}

static bool parse_quantity(const struct option_info *option, const char *text, uint64_t *value,
                           struct error *error)
{
    uint64_t number = 0;
    const char *problem = NULL;

    if (option->never && strcasecmp(text, option->never) == 0)
        number = NEVER;
    else if (option->type == VALUE_TIME)
        problem = parse_time(text, &number);
    else if (option->type == VALUE_SIZE)
        problem = parse_size(text, &number);
    else if (option->never || !word_is_in(word_of(text), "none off"))
        problem = parse_count(text, &number);

    if (problem)
        return fail(error, "--%s: '%.100s' %s%s", option->name, text, problem, sweep_hint(text));
    if (number < option->least || (option->most && number > option->most))
        return refuse_range(option, text, number < option->least, error);
    *value = number;
    return true;
}

bool choice_parse(const struct option_info *option, const char *word, unsigned *index,
                  struct error *error)
{
    int found = word_place(word_of(word), option->words);

    if (found < 0) {
        char *choices = words_in_prose(option->words);

        fail(error, "--%s: '%.100s' is not known; use %s%s", option->name, word, choices,
             sweep_hint(word));
        free(choices);
        return false;
    }
    *index = (unsigned)found;
    return true;
}

bool value_parse(const struct option_info *option, const char *text, void *value,
                 struct error *error)
{
    if (!*text)
        return fail(error, "--%s: the value is empty", option->name);

    switch (option->type) {
    case VALUE_FLAG:
        return parse_flag(option, text, value, error);
    case VALUE_COUNT:
    case VALUE_SIZE:
    case VALUE_TIME:
        return parse_quantity(option, text, value, error);
    case VALUE_CHOICE:
        return choice_parse(option, text, value, error);
    case VALUE_TEXT:
    case VALUE_PATH:
        *(const char **)value = text;
        return true;
    case VALUE_POLICY:
        return policy_spec_parse(text, value, error);
    default:
        return compound_parse(option, text, value, error);
    }
}

char *value_text(const struct option_info *option, const void *value)
{
    switch (option->type) {
    case VALUE_FLAG:
        return copy_text(*(const bool *)value ? "on" : "off");
    case VALUE_COUNT:
    case VALUE_SIZE:
    case VALUE_TIME:
        return quantity_text(option, *(const uint64_t *)value);
    case VALUE_CHOICE:
        return word_at(option->words, *(const unsigned *)value);
    case VALUE_TEXT:
    case VALUE_PATH:
        return *(const char *const *)value ? copy_text(*(const char *const *)value) : NULL;
    case VALUE_POLICY:
        return policy_spec_text(value);
    default:
        return compound_text(option, value);
    }
}
