#include "sim/input/forms/operations.h"

#include "sim/input/forms/fields.h"

#include <ctype.h>

static enum operation meaning_of_letter(char letter)
{
    static const char *const letters[] = {
        [OP_READ] = "rld", [OP_WRITE] = "ws", [OP_FETCH] = "ixf", [OP_MODIFY] = "m"};

    for (enum operation op = OP_READ; op < COUNT_OF(letters); op++) {
        if (strchr(letters[op], tolower((unsigned char)letter)))
            return op;
    }
    return OP_UNKNOWN;
}

static enum operation usual_meaning(struct word word)
{
    static const char *const spellings[] = {
        [OP_READ] = "rd ld read reads load loads get lw lb lh lbu lhu ldr dr dread memread readreq "
                    "data readd",
        [OP_WRITE] = "wr st write writes store stores put set sw sb sh sd str dw dwrite memwrite "
                     "writereq writed",
        [OP_FETCH] = "if ir fetch ifetch iread inst instr instruction exec execute code readi",
        [OP_MODIFY] = "rw rmw modify update",
    };

    if (word.length == 0 || !isalpha((unsigned char)word.text[0]))
        return OP_UNKNOWN;

    if (word.length == 1)
        return meaning_of_letter(*word.text);

    /* Of a name such as P_MEM_RD or DATA_WRITE, the last part tells; of INST_READ, the first. */
    const char *underscore = memrchr(word.text, '_', word.length);

    if (underscore &&
        word_is_in((struct word){word.text, (size_t)(underscore - word.text)}, spellings[OP_FETCH]))
        return OP_FETCH;
    if (underscore)
        word = (struct word){underscore + 1, (size_t)(word.text + word.length - underscore - 1)};
    for (enum operation op = OP_READ; op < COUNT_OF(spellings); op++) {
        if (word_is_in(word, spellings[op]))
            return op;
    }
    return OP_UNKNOWN;
}

enum operation operation_of(struct word word, const struct op_codes *codes)
{
    for (size_t i = 0; i < codes->count; i++) {
        if (same_word(word, codes->code[i]))
            return codes->meaning[i];
    }
    return usual_meaning(word);
}

bool is_plain_operation(struct word word)
{
    return word_is_in(word, "r w read write load store");
}

static enum operation meaning_given(struct word word)
{
    int place = word_place(word, "skip start switch exit");

    return place >= 0 ? (enum operation)(OP_SKIP + place) : usual_meaning(word);
}

bool add_op_codes(const char *list, struct op_codes *codes, struct error *error)
{
    size_t before = codes->count;
    struct word code, meaning;

    for (; next_field(&list, &code); codes->count++) {
        bool paired = *list == '=' && next_field(&list, &meaning);
        enum operation op = paired ? meaning_given(meaning) : OP_UNKNOWN;

        if (op == OP_UNKNOWN)
            return fail(error,
                        "--ops: %s needs a meaning: =r, =w, =x (fetch), =m (modify) or =skip; or, "
                        "of a process, =start, =switch or =exit",
                        quote_word(code).text);
        if (codes->count - before == MAX_OP_CODES)
            return fail(error, "--ops: the limit is %d codes", MAX_OP_CODES);
        codes->code[codes->count] = code;
        codes->meaning[codes->count] = op;
    }
    return codes->count > before || fail(error, "--ops needs a list such as 0=r,1=w");
}
