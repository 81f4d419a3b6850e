/* Tells a string of references from a table, whose further numbers are not references. */
#include "sim/input/detect/detect.h"

#include "sim/input/detect/tally.h"
#include "sim/input/forms/page_string.h"

#include <ctype.h>

/* A table has fewer columns of bare numbers than this. */
#define WIDE_LINE       6U
#define SMALL           1000U
#define PLACES_COMPARED 16U

/* The fewest and the most characters in some numbers. */
struct widths {
    size_t fewest, most;
};

/* Over the lines that hold nothing but numbers and operations. */
struct survey {
    struct tally numbers;
    size_t lines;
    size_t with_one_op, with_more_ops, with_glued_op, code_first;
    size_t groups;            /* such as (1,5) or 1:5: the most in a line */
    size_t widest, narrowest; /* in numbers */
    struct widths anywhere, places[PLACES_COMPARED];
};

static void note_width(struct widths *widths, size_t width)
{
    widths->fewest = widths->most ? min_u64(widths->fewest, width) : width;
    widths->most = max_u64(widths->most, width);
}

static size_t count_groups(const char *text)
{
    size_t groups = 0;

    for (; *text; text++) {
        if (strchr("(<[{", *text)) {
            size_t digits = strspn(text + 1, "0123456789");

            groups += digits > 0 && text[1 + digits] == ',';
        } else if (isdigit((unsigned char)*text)) {
            groups += text[1] == ':' && isdigit((unsigned char)text[2]);
        }
    }
    return groups;
}

static void survey_line(struct survey *survey, const struct layout *layout, const char *text)
{
    size_t numbers = 0, ops = 0, glued = 0;
    struct string_item item;

    survey->groups = max_u64(survey->groups, count_groups(text));
    while (next_string_item(layout, &text, &item)) {
        ops += item.op != OP_UNKNOWN;
        glued += item.op != OP_UNKNOWN && item.number.length > 0;
        if (item.number.length == 0)
            continue;
        note_width(&survey->anywhere, item.number.length);
        if (numbers < PLACES_COMPARED)
            note_width(&survey->places[numbers], item.number.length);
        survey->code_first += numbers++ == 0 && word_is_in(item.number, "0 1 2");
        tally_add(&survey->numbers, item.number, &layout->codes);
    }
    survey->lines++;
    survey->with_one_op += ops == 1;
    survey->with_more_ops += ops > 1 && numbers >= ops;
    survey->with_glued_op += glued > 0;
    survey->widest = max_u64(survey->widest, numbers);
    survey->narrowest = min_u64(survey->narrowest, numbers);
}

static struct survey survey_sample(struct sample *sample, const struct layout *layout)
{
    struct survey survey = {.narrowest = SIZE_MAX};

    for (struct sample_line *line = sample->lines; line < sample->end; line++) {
        const char *items = string_in_line(layout, line->text);

        line->is_record = items != NULL;
        if (items)
            survey_line(&survey, layout, items);
    }
    return survey;
}

/* The references of a string are of one kind, so no place in its lines is always far shorter than
 * another, as a size or a process number is than an address. */
static bool has_unlike_columns(const struct survey *survey)
{
    size_t short_column = SIZE_MAX, long_column = 0;

    for (size_t place = 0; place < min_u64(survey->narrowest, PLACES_COMPARED); place++) {
        short_column = min_u64(short_column, survey->places[place].most);
        long_column = max_u64(long_column, survey->places[place].fewest);
    }
    return survey->lines > 2 && long_column > 2 * short_column;
}

static bool is_string(const struct survey *survey, const struct layout *layout)
{
    bool small =
        survey->numbers.highest < SMALL && !survey->numbers.padded && survey->numbers.lettered <= 1;
    bool alike = survey->anywhere.most <= 2 * survey->anywhere.fewest;
    bool ragged = survey->narrowest < survey->widest;

    if (survey->widest < 2 || (!small && layout->unit != UNIT_PAGES && has_unlike_columns(survey)))
        return false;
    if (2 * survey->with_more_ops > survey->lines)
        return true;
    if (2 * survey->with_one_op > survey->lines && !survey->with_glued_op)
        return survey->lines == 1 && survey->widest > 2 && small;
    if (layout->unit == UNIT_PAGES && layout->codes.count == 0)
        return true;
    if (survey->lines > 1 && survey->widest == 2 && survey->code_first == survey->lines && !ragged)
        return false; /* an operation's code, then its address */
    if (survey->lines == 1)
        return small || alike || survey->widest > 3;
    return survey->widest >= WIDE_LINE || (small && !survey->numbers.marked) ||
           (alike && ragged && survey->widest > 2);
}

/* As in "1 2 x 4": mostly numbers, so it is no title. */
static bool is_damaged_string(const struct layout *layout, const char *text)
{
    size_t numbers = 0, others = 0;
    struct string_item item;

    for (bool first = true; next_string_item(layout, &text, &item); first = false) {
        if (first && !isdigit((unsigned char)*item.text.text))
            others += 2;
        *(item.number.length > 0 ? &numbers : &others) += 1;
    }
    return numbers > others + 1 || (numbers > others && numbers > 1);
}

static void adopt_string(const struct sample *sample, struct layout *layout)
{
    const struct sample_line *line = sample->lines;

    while (!line->is_record && !is_damaged_string(layout, line->text))
        line++;
    layout->is_string = true;
    layout->first_line = line->number;
}

/* Some textbooks name pages A, B, C. */
static bool detect_letters(struct sample *sample, struct layout *layout)
{
    struct layout letters = *layout;
    size_t count = 0, lines = 0;

    letters.unit = UNIT_LETTERS;
    for (struct sample_line *line = sample->lines; line < sample->end; line++) {
        const char *items = string_in_line(&letters, line->text);
        struct string_item item;

        if ((items || count > 0) && strpbrk(items ? items : line->text, "0123456789"))
            return false;
        line->is_record = items != NULL;
        lines += line->is_record;
        while (items && next_string_item(&letters, &items, &item))
            count++;
    }
    /* A letter on each line is more likely a column of operations that has lost its addresses. */
    if (count < 3 || count < 2 * lines || layout->unit == UNIT_ADDRESSES || layout->radix == 16)
        return false;
    *layout = letters;
    add_doubt(layout, "A was read as page 0, B as page 1, and so on (if they are hexadecimal "
                      "digits, use --radix hex)");
    adopt_string(sample, layout);
    return true;
}

/* A lone line with a slip in it is still a string, and its reader will point at the slip. */
static bool detect_damaged_string(const struct sample *sample, struct layout *layout)
{
    const struct sample_line *last = &sample->lines[sample->count - 1];
    struct fields fields;

    split_fields(last->text, 0, &fields);
    if (sample->count > 2 || fields.count < 4 || fields.at[0].length > 3 ||
        fields.at[2].length > 3 || fields.at[1].length > 3 ||
        !is_damaged_string(layout, last->text))
        return false;
    layout->unit = layout->unit ? layout->unit : UNIT_PAGES;
    layout->radix = layout->radix ? layout->radix : 10;
    adopt_string(sample, layout);
    return true;
}

bool detect_string(struct sample *sample, struct layout *layout)
{
    if (detect_letters(sample, layout))
        return true;

    struct survey survey = survey_sample(sample, layout);
    bool found = (survey.widest >= WIDE_LINE || 2 * survey.lines >= sample->count) &&
                 is_string(&survey, layout);

    if (found) {
        adopt_string(sample, layout);
        decide_numbers(&survey.numbers, ALONE, layout);
        if (survey.groups > 1)
            add_doubt(layout, "every number was read as a reference (if each group is a process "
                              "and a page, put one on a line and use --columns process,page)");
        else if (survey.lines > (survey.widest == 2 ? 1 : 2) && survey.narrowest == survey.widest &&
                 survey.widest < WIDE_LINE && !survey.with_more_ops)
            add_doubt(layout, "every number was read as a reference (if the lines have columns, "
                              "such as a process and a page, name them with --columns)");
    }
    tally_clear(&survey.numbers);
    return found || (survey.lines == 0 && detect_damaged_string(sample, layout));
}
