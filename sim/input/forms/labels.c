#include "sim/input/forms/labels.h"

#include <ctype.h>
#include <fnmatch.h>

struct plain_name {
    char text[40];
};

/* "Virtual Address" and "virtual_address" are the same name. */
static struct plain_name letters_of(struct word name)
{
    struct plain_name plain = {""};
    size_t length = 0;

    for (size_t i = 0; i < name.length && length + 1 < sizeof plain.text; i++) {
        if (isalpha((unsigned char)name.text[i]))
            plain.text[length++] = (char)tolower((unsigned char)name.text[i]);
    }
    return plain;
}

enum label label_of(struct word name)
{
    /* The first that matches wins. */
    static const struct {
        const char *pattern;
        enum label label;
    } rules[] = {
        {"@(pc|ip|rip|eip|ins|inst*|code|ret*|base|branch*|target)?(addr*)", LABEL_OTHER},
        {"@(pa|paddr*|ph*addr*|physical)", LABEL_PHYSICAL_ADDRESS},
        {"@(pid|tgid|asid|pcid|proc|process|addressspace)?(id|no|nr|num|number|name)",
         LABEL_PROCESS},
        {"@(task|job|prog|program|app|application|context|ctx|comm)?(id|name)",
         LABEL_MAYBE_PROCESS},
        {"@(*addr*|va|ea|virtual|logical|location|adresse)", LABEL_ADDRESS},
        {"?(virtual|v|logical)@(page|pg)?(s|no|nr|num|number|numbers|id|ref*)?(hex|dec*)",
         LABEL_PAGE},
        {"vpn", LABEL_PAGE},
        {"@(lbn|lba|block|blk|sector)?(id|no|nr|num|number)", LABEL_BLOCK},
        {"id", LABEL_MAYBE_PROCESS},
        {"@(page*|*time*|cycle*|tick*|tid|thread*|cpu?(id)|core?(id)|hart?(id)|proc*|n|index|seq*|"
         "step)",
         LABEL_OTHER},
        {"@(value|val|data|count|frame*|latency|gap)", LABEL_OTHER},
        {"?(is)@(write|store|dirty|wr|we)?(flag|bit)", LABEL_IS_WRITE},
        {"?(is)@(read|load)?(flag|bit)", LABEL_IS_READ},
        {"@(*size*|*bytes|len|length|width)", LABEL_SIZE},
        {"@(op|opcode|*operation|*type|rw|readwrite|access|kind|*mode|action|cmd|command|label)",
         LABEL_OP},
    };
    struct plain_name plain = letters_of(name);

    if (name.length == 0 || isdigit((unsigned char)name.text[0]))
        return LABEL_NONE;
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        if (fnmatch(rules[i].pattern, plain.text, FNM_EXTMATCH) == 0)
            return rules[i].label;
    }
    return LABEL_NONE;
}

unsigned radix_in_label(struct word name)
{
    struct plain_name plain = letters_of(name);

    return strstr(plain.text, "hex") ? 16 : strstr(plain.text, "dec") ? 10 : 0;
}
