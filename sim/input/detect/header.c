#include "sim/input/detect/detect.h"

#include <ctype.h>

/* Titles and notes may come before the header, and the first few may be numbers, such as a date. */
#define USUAL_TITLES   5U
#define LINES_SEARCHED 50U
#define LINES_COMPARED 20U

/* With delimiters, a cell is in its column even if it is not a valid number. */
static bool fits_lines(const struct sample *sample, size_t first, char delimiter, int address,
                       int field_count)
{
    size_t end = min_u64(sample->count, first + LINES_COMPARED), fitting = 0;

    for (size_t i = first; i < end; i++) {
        struct fields fields;

        split_fields(sample->lines[i].text, delimiter, &fields);

        bool number = scan_numeral(field_at(&fields, address), &(struct numeral){0});

        fitting += delimiter ? fields.count > 1 || (address == 0 && number)
                             : fields.count == field_count && (number || address == NO_COLUMN);
    }
    return 2 * fitting >= end - first;
}

/* Returns how many of the names are known, or 0 if they do not head the lines from `first` on. */
static int read_names(const struct sample *sample, size_t first, const struct fields *names,
                      char delimiter, struct layout *layout, enum label *labels)
{
    enum label found[MAX_FIELDS] = {LABEL_NONE};
    int known = 0, best = 0;

    for (int column = 0; column < names->count; column++) {
        found[column] = label_of(names->at[column]);
        known += found[column] != LABEL_NONE;
        best = found[column] > found[best] ? column : best;
    }

    bool locates = label_locates(found[best]);
    /* Between blanks, one known word among others is only a title, as is "type size". */
    bool enough = locates ? known > 1 || (names->count > 1) == (delimiter != 0)
                          : known > 1 && (delimiter || known < names->count);

    /* "Format: <address>: <size>, <r/w>" describes the lines below, but is not laid out as they. */
    if (found[best] < LABEL_PROCESS || !enough ||
        memmem(names->at[best].text, names->at[best].length, ": ", 2) ||
        !fits_lines(sample, first, delimiter, locates ? best : NO_COLUMN, names->count))
        return 0;
    memcpy(labels, found, sizeof found);
    layout->radix = layout->radix ? layout->radix : radix_in_label(names->at[best]);
    return known;
}

/* As in "# Format: <pid> <op> <address>". "# Virtual address" names one column, not two. */
static bool read_comment(const struct sample *sample, struct layout *layout, enum label *labels)
{
    const char *text = sample->comment + strcspn(sample->comment, ":");
    struct fields names;

    text = *text ? text + 1 : sample->comment;
    split_fields(text, strchr(text, ',') ? ',' : 0, &names);
    if (names.count == 2 && label_locates(label_of(names.at[1])) &&
        (label_of(names.at[0]) < LABEL_PROCESS || label_locates(label_of(names.at[0]))))
        return false;
    return read_names(sample, 0, &names, 0, layout, labels) > 1;
}

/* How many of the line's words are numbers, counted double, or single letters, as against all. */
static bool is_mostly_data(const char *line, bool *has_number)
{
    struct fields fields;
    struct numeral numeral;
    int numbers = 0, letters = 0;

    split_fields(line, 0, &fields);
    for (int column = 0; column < fields.count; column++) {
        struct word word = fields.at[column];

        if (isdigit((unsigned char)*word.text) && scan_numeral(word, &numeral))
            numbers++;
        else
            letters += word.length == 1;
    }
    *has_number = numbers > 0;
    return 2 * numbers + letters > fields.count;
}

bool detect_header(const struct sample *sample, struct layout *layout, enum label *labels)
{
    static const char delimiters[] = {',', ';', '\t', '|', 0};

    /* The last candidate wins, since a title may be worded like a header. */
    for (size_t i = 0; i < sample->count && i < LINES_SEARCHED; i++) {
        const char *text = sample->lines[i].text;
        struct fields names;
        bool has_number;

        if (is_mostly_data(text, &has_number) && (layout->header_line || i >= USUAL_TITLES))
            break;
        for (size_t d = 0; d < COUNT_OF(delimiters) && !has_number; d++) {
            split_fields(text, delimiters[d], &names);
            if (read_names(sample, i + 1, &names, delimiters[d], layout, labels)) {
                layout->delimiter = delimiters[d];
                layout->header_line = sample->lines[i].number;
                layout->field_count = names.count;
                break;
            }
        }
    }
    return layout->header_line || (sample->comment && read_comment(sample, layout, labels));
}
