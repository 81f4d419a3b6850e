#include "sim/input/detect/detect.h"

#include "sim/input/forms/row.h"

#include <fnmatch.h>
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
            resembles_record(layout, line->text, &fields)) {
            layout->first_line = line->number;
            return true;
        }
    }
    return false;
}

static bool examine(struct sample *sample, struct layout *layout)
{
    enum label labels[MAX_FIELDS] = {LABEL_NONE};

    /* One "Process 1" in a whole file is only a title. */
    layout->has_processes |= sample->switches > 0 || sample->headings > sample->is_whole;
    if (!detect_header(sample, layout, labels) && layout->address == NO_COLUMN &&
        detect_string(sample, layout))
        return true;
    return detect_columns(sample, layout, labels) && find_first_record(sample, layout);
}

/* Whether a line is one number such as 16,916 or 16 916, which would pass for two. */
static bool groups_thousands(const char *text)
{
    return strlen(text) < 32 && !text[strspn(text, "0123456789, \"")] && strpbrk(text, ", ") &&
           fnmatch("?(\")[1-9]?([0-9])?([0-9])+(@(,|+( ))[0-9][0-9][0-9])*([\" ])", text,
                   FNM_EXTMATCH) == 0;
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

static bool fail_no_references(const struct sample *sample, const struct layout *layout,
                               struct error *error)
{
    if (sample->count == 0 ||
        (sample->count == 1 && sample->lines[0].number == layout->header_line))
        return fail(error, "%s: there are no references in it", sample->name);

    if (layout->header_line && layout->address == NO_COLUMN)
        return fail(error,
                    "%s:%" PRIu64
                    ": the header has no address or page column; add one, or use --columns",
                    sample->name, layout->header_line);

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
        (sample.count == 0 || !examine(&sample, layout)))
        fail_no_references(&sample, layout, error);
    free_sample(&sample);
    return !failed(error);
}
