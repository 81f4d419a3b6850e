#include "sim/input/detect/tally.h"

#include "sim/input/forms/process_lines.h"

#include <ctype.h>

/* So many different hexadecimal numbers would not all lack the digits a to f. */
#define SURELY_DECIMAL 64U
/* Numbers below these bounds are taken for pages. As addresses they would share one 4K page. */
#define PAGES_IN_A_TABLE  256U
#define PAGES_IN_A_LIST   1024U
#define PAGES_IN_A_STRING 4096U
#define TEXTBOOK_PAGES    100U
/* A bare list that reaches this far is addresses, with no note. */
#define SURELY_ADDRESSES 32768U

static unsigned zero_bits(uint64_t value)
{
    return value ? (unsigned)__builtin_ctzll(value) : 0;
}

static void add_number(struct tally *tally, const struct numeral *numeral)
{
    bool hex = numeral->marked_hex || numeral->has_letters;
    uint64_t value = 0, as_hex = 0;

    numeral_value(numeral, hex ? 16 : 10, &value);
    tally->falls += tally->numbers++ > 0 && value < tally->latest;
    tally->latest = value;
    tally->highest = max_u64(tally->highest, value);
    tally->characters += (unsigned)numeral->digits.length;
    tally->marked += numeral->marked_hex;
    tally->lettered += hex && !numeral->marked_hex;
    tally->spreadsheet += numeral->spreadsheet;
    if (hex)
        return;
    numeral_value(numeral, 16, &as_hex);
    tally->padded +=
        !numeral->spreadsheet && numeral->digits.length > 2 && numeral->digits.text[0] == '0';
    tally->hex_zero_bits += zero_bits(as_hex);
    tally->decimal_zero_bits += zero_bits(value);
    map_put(&tally->values, value, tally);
}

void tally_add(struct tally *tally, struct word word, const struct op_codes *codes)
{
    struct numeral numeral;
    uint64_t kind;

    process_id(word, &kind);
    map_put(&tally->kinds, kind, tally);
    tally->short_words += word.length <= 2 && isalpha((unsigned char)*word.text) &&
                          isalpha((unsigned char)word.text[word.length > 1]);
    if (scan_numeral(word, &numeral))
        add_number(tally, &numeral);
    if (operation_of(word, codes) != OP_UNKNOWN)
        tally->ops++;
    else if (word.length == 1 && *word.text >= '0' && *word.text <= '2')
        tally->digit_codes++;
    tally->plain_ops += is_plain_operation(word);
    tally->truths += word.length <= 5 && word_is_in(word, "0 1 true false yes no y n t f");
}

void tally_clear(struct tally *tally)
{
    map_clear(&tally->values);
    map_clear(&tally->kinds);
}

/* One number with a letter among many without is a slip of the finger, and will be refused. */
static bool has_hex_letters(const struct tally *tally, bool small)
{
    if (tally->padded)
        return tally->lettered > 0;
    if (small && tally->lettered == 1 && tally->numbers > 3)
        return false;
    return (size_t)SURELY_DECIMAL * tally->lettered > tally->values.count;
}

static void decide_unit(const struct tally *tally, bool has_ops, struct layout *layout)
{
    uint64_t bound = layout->is_string ? PAGES_IN_A_STRING
                     : has_ops         ? PAGES_IN_A_TABLE
                                       : PAGES_IN_A_LIST;
    bool hex = tally->marked || tally->padded || has_hex_letters(tally, layout->is_string);
    bool pages = !hex && tally->highest < bound && layout->size == NO_COLUMN;

    layout->unit = pages ? UNIT_PAGES : UNIT_ADDRESSES;
    if (pages && (!layout->is_string || tally->highest >= TEXTBOOK_PAGES))
        add_doubt(layout, "the numbers are small, so they were read as pages (if they are "
                          "addresses, use --format addresses)");
    if (!pages && !hex && (layout->is_string || (!has_ops && tally->highest < SURELY_ADDRESSES)))
        add_doubt(layout,
                  "the numbers were read as addresses (if they are pages, use --format pages)");
    else if (!pages && !tally->marked && !tally->padded && tally->highest < PAGES_IN_A_TABLE)
        add_doubt(layout, "the numbers are small, but were read as addresses (if they are pages, "
                          "use --format pages)");
}

static void decide_radix(const struct tally *tally, enum company company, struct layout *layout)
{
    bool pages = layout->unit == UNIT_PAGES, many = tally->values.count >= SURELY_DECIMAL;
    bool rounder_in_hex = tally->hex_zero_bits > tally->decimal_zero_bits + 2 * tally->numbers;
    bool hex, sure;

    if (has_hex_letters(tally, pages && layout->is_string)) {
        hex = true;
        sure = tally->lettered > 1 || tally->padded || tally->values.count < 4;
    } else if (tally->values.count == 0 ||
               (tally->marked && tally->values.count == 1 && map_get(&tally->values, 0))) {
        hex = sure = true;
    } else if (tally->spreadsheet || (pages && !tally->marked && !tally->padded)) {
        hex = false;
        sure = true;
    } else {
        hex = !many &&
              (tally->padded || company == WITH_DINERO_CODES ||
               (company == WITH_OPS && rounder_in_hex && !tally->marked && !layout->header_line));
        sure = many && !tally->padded;
    }
    layout->radix = hex ? 16 : 10;
    if (!sure)
        add_doubt(layout,
                  "numbers without 0x could be hexadecimal or decimal, and were read as %s (if "
                  "not, use --radix %s)",
                  hex ? "hexadecimal" : "decimal", hex ? "decimal" : "hex");
}

void decide_numbers(const struct tally *tally, enum company company, struct layout *layout)
{
    if (layout->unit == UNIT_UNKNOWN)
        decide_unit(tally, company != ALONE, layout);
    if (layout->radix == 0)
        decide_radix(tally, company, layout);
}
