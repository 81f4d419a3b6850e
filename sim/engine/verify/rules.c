#include "sim/engine/verify/rules.h"

#include <stdarg.h>
#include <stdio.h>

const char *rule_in_words(enum rule rule)
{
#define RULE_TEXT(name, text) text,
    static const char *const texts[] = {"", RULES(RULE_TEXT)};

    return texts[rule];
}

struct sentence say(const char *format, ...)
{
    struct sentence result;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

bool convict(struct ruling *ruling, enum rule rule, struct sentence expected,
             struct sentence actual)
{
    if (!ruling->broken)
        *ruling = (struct ruling){rule, expected, actual};
    return false;
}
