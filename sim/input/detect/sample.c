#include "sim/input/detect/sample.h"

#include "model/base/allocate.h"
#include "sim/input/forms/process_lines.h"

#include <stdlib.h>

#define SAMPLE_LINES 500U
#define SAMPLE_BYTES (1U << 17)
/* So that endless comments from a pipe cannot fill the memory that keeps its start. */
#define MAX_BYTES_PASSED (1U << 25)

static void keep_line(struct sample *sample, const char *text, uint64_t number)
{
    enum operation event = process_line_in(text, &(struct word){0});

    if (event == OP_SWITCH)
        *(strcasestr(text, "switch") ? &sample->switches : &sample->headings) += 1;
    if (event != OP_UNKNOWN)
        return;
    sample->lines =
        make_room(sample->lines, sample->count, &sample->capacity, sizeof *sample->lines);
    sample->lines[sample->count++] = (struct sample_line){copy_text(text), .number = number};
    sample->end = sample->lines + sample->count;
}

bool take_sample(struct source *source, const struct layout *layout, struct sample *sample,
                 struct error *error)
{
    struct lines *lines = lines_from(source, error);
    size_t kept = 0, passed = 0;
    uint64_t previous = 0;
    const char *line = "";

    *sample = (struct sample){.name = source_name(source)};
    if (lines)
        lines_join_quoted(lines);
    while (lines && sample->count < SAMPLE_LINES && kept < SAMPLE_BYTES &&
           passed < MAX_BYTES_PASSED && (line = lines_next_piece(lines, error))) {
        const char *content = line;
        enum line_kind kind = classify_line(layout, &content);

        if (sample->count == 0 && *content == '#' && content[strspn(content, "# -=")]) {
            free(sample->comment);
            sample->comment = copy_text(content + strspn(content, "#"));
        }
        /* Of a long line the first piece is enough. A leading tab may be an empty cell. */
        if (kind == LINE_CONTENT && lines_number(lines) != previous)
            keep_line(sample, *line == '\t' && !layout->hash_is_data ? line : content,
                      lines_number(lines));
        kept += kind == LINE_CONTENT ? strlen(line) : 0;
        passed += strlen(line) + 1;
        previous = lines_number(lines);
    }
    sample->is_whole = !line;
    lines_close(lines);
    return !failed(error);
}

void free_sample(struct sample *sample)
{
    for (struct sample_line *line = sample->lines; line < sample->end; line++)
        free(line->text);
    free(sample->lines);
    free(sample->comment);
}
