#include "sim/input/detect/detect.h"

#include "sim/input/forms/table.h"

#include <ctype.h>
#include <inttypes.h>

/* Titles end at the first line that is a record, or a damaged one. */
static bool find_first_record(const struct sample *sample, struct layout *layout)
{
    if (layout->header_line) {
        layout->first_line = layout->header_line + 1;
        return true;
    }
    for (struct sample_line *line = sample->lines; line < sample->end; line++) {
        struct fields fields;
        struct record record;

        split_fields(line->text, layout->delimiter, &fields);
        if (parse_record(layout, &fields, &record) == FLAW_NONE ||
            resembles_record(layout, &fields)) {
            layout->first_line = line->number;
            return true;
        }
    }
    return false;
}

static bool examine(struct sample *sample, struct layout *layout)
{
    enum label labels[MAX_FIELDS] = {LABEL_NONE};

    if (!detect_header(sample, layout, labels) && layout->address == NO_COLUMN &&
        detect_string(sample, layout))
        return true;
    return detect_columns(sample, layout, labels) && find_first_record(sample, layout);
}

/* Some courses start every record with #, as in "# 0 7fffed80 1". */
static bool examine_comments(struct source *source, struct layout *layout, struct error *error)
{
    struct sample sample;
    size_t records = 0;

    layout->hash_is_data = true;
    if (take_sample(source, layout, &sample, error) && examine(&sample, layout)) {
        for (struct sample_line *line = sample.lines; line < sample.end; line++)
            records +=
                line->is_record && isdigit((unsigned char)line->text[strspn(line->text, " \t")]);
    }

    bool found = records > 2 && records == sample.count && layout->op != NO_COLUMN;

    free_sample(&sample);
    return found;
}

/* Whether a line is one number such as 16,916 or 16 916, which would pass for two. */
static bool groups_thousands(const char *text)
{
    size_t lead = strspn(text += *text == '"', "0123456789");
    const char *rest = text + lead;

    while (*rest == ',' || *rest == ' ') {
        size_t gap = *rest == ',' ? 1 : strspn(rest, " ");

        if (strspn(rest + gap, "0123456789") != 3)
            break;
        rest += gap + 3;
    }
    return lead > 0 && lead <= 3 && *text != '0' && rest > text + lead &&
           !rest[strspn(rest, "\" ")];
}

static bool check_thousands(const struct sample *sample, const struct layout *layout,
                            struct error *error)
{
    const struct sample_line *first = NULL;
    size_t grouped = 0, other = 0;

    for (struct sample_line *line = sample->lines; line < sample->end; line++) {
        if (groups_thousands(line->text))
            first = grouped++ ? first : line;
        else
            other += line->text[strspn(line->text, "0123456789 ")] || strlen(line->text) > 4 ||
                     *line->text == '0';
    }
    if (layout->format != FORMAT_AUTO || layout->address != NO_COLUMN || grouped < 3 || other > 1)
        return true;
    return fail(error,
                "%s:%" PRIu64 ": %s may be one number or several; remove any thousands separators, "
                "or use --format or --columns",
                sample->name, first->number, quote_text(first->text).text);
}

/* Under "op,size" the sizes would pass for pages. */
static bool check_header_locates(const struct sample *sample, const struct layout *layout,
                                 struct error *error)
{
    struct fields names;
    int ours = 0;

    if (sample->count == 0 || layout->address != NO_COLUMN)
        return true;
    split_fields(sample->lines[0].text, 0, &names);
    for (int column = 0; column < names.count; column++) {
        enum label label = label_of(names.at[column]);

        ours += label == LABEL_OP || label == LABEL_SIZE;
    }
    return ours != 2 || names.count != 2 || !strpbrk(sample->lines[0].text, ",;\t") ||
           fail(error,
                "%s:%" PRIu64
                ": the header has no address or page column; add one, or use --columns",
                sample->name, sample->lines[0].number);
}

static bool fail_no_references(const struct sample *sample, const struct layout *layout,
                               struct error *error)
{
    if (sample->count == 0 ||
        (sample->count == 1 && sample->lines[0].number == layout->header_line))
        return fail(error, "%s: there are no references in it", sample->name);

    const struct sample_line *line = &sample->lines[0];

    return fail(error,
                "%s:%" PRIu64 ": %s is not a reference, nor are the lines after it; a trace has "
                "lines such as 'R 0x1000'%s",
                sample->name, line->number, quote_text(line->text).text,
                layout->format != FORMAT_AUTO ? ", or another --format" : "");
}

bool detect_layout(struct source *source, struct layout *layout, struct error *error)
{
    struct sample sample;

    if (take_sample(source, layout, &sample, error) && check_thousands(&sample, layout, error) &&
        check_header_locates(&sample, layout, error) &&
        !(sample.count ? examine(&sample, layout) : examine_comments(source, layout, error)))
        fail_no_references(&sample, layout, error);
    free_sample(&sample);
    return !failed(error);
}
