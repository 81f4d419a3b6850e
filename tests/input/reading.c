#include "tests/input/reading.h"

#include <inttypes.h>
#include <stdio.h>

#define LISTED 1000U

struct config config_in_mode(enum mode mode, uint64_t page_size)
{
    return (struct config){
        .mmu = {mode, .page_size = page_size, .address_bits = mode_info(mode)->address_bits},
        .partitions.memory = 1U << 20,
        .seed = 1,
    };
}

static void note_reference(struct reading *reading, FILE *list, struct reference reference)
{
    if (reading->count < LISTED)
        fprintf(list, "%s%c%" PRIx64, ftell(list) ? " " : "", "rwx"[reference.op], reference.va);
    reading->count++;
    reading->records += reference.starts_record;
    reading->by_op[reference.op]++;
    reading->digest = 31 * reading->digest + 3 * reference.va + reference.op;
}

static void note_cue(struct reading *reading, FILE *list, const struct cue *cue)
{
    const char *sign = cue->kind == CUE_START ? "+" : cue->kind == CUE_END ? "-" : "";

    if (reading->count < LISTED)
        fprintf(list, "%s[%s%s]", ftell(list) ? " " : "", sign,
                cue->text ? cue->text : text_of("%" PRIu64, cue->process));
    reading->digest = 31 * reading->digest + 3 * cue->process + cue->kind;
}

struct reading play_trace(struct trace *trace, const struct config *config)
{
    struct reading reading = {0};
    struct error error = {0};
    struct reference_stream *stream = trace->open(trace, config, &error);
    const struct reference *batch;
    char *text;
    size_t length;
    FILE *list = open_memstream(&text, &length);

    for (size_t count; stream && ((count = stream->read(stream, &batch, &error)) || stream->cue);) {
        if (count == 0)
            note_cue(&reading, list, stream->cue);
        for (size_t i = 0; i < count; i++)
            note_reference(&reading, list, batch[i]);
    }
    if (stream)
        stream->close(stream);
    fclose(list);
    reading.references = keep(text);
    reading.error = text_of("%s", error.message);
    return reading;
}

struct reading read_first_trace(struct input_request request, struct config config)
{
    struct error error = {0};
    struct input *input = input_load(&request, &error);

    if (!input || !input_check(input, &config, &error)) {
        input_destroy(input);
        return (struct reading){"", .form = "", .doubt = "", .error = text_of("%s", error.message)};
    }

    struct reading reading =
        play_trace(input_workload(input)->programs[0]->commands[0].trace, &config);
    struct trace_summary summary = input_trace_summary(input, 0);

    reading.form = text_of("%s", summary.form);
    reading.doubt = text_of("%s", summary.doubt ? summary.doubt : "");
    reading.other_lines = summary.other_lines;
    reading.first_other_line = summary.first_other_line;
    input_destroy(input);
    return reading;
}

struct reading read_trace_file(const char *path)
{
    return read_first_trace((struct input_request){&path, .file_count = 1},
                            config_in_mode(MODE_SV48, 4096));
}

struct reading read_trace_text_with(const char *text, struct trace_options options)
{
    const char *path = scratch_file("t.trace", text);

    return read_first_trace((struct input_request){&path, 1, .options = options},
                            config_in_mode(MODE_SV48, 4096));
}

struct reading read_trace_text(const char *text)
{
    return read_trace_text_with(text, (struct trace_options){0});
}

void assert_reads_as(struct reading reading, const char *references)
{
    cr_assert_str_empty(reading.error, "instead of '%s': %s", references, reading.error);
    cr_assert_str_eq(reading.references, references, "'%s' instead of '%s', read as %s",
                     reading.references, references, reading.form);
}

void assert_same_references(struct reading reading, struct reading expected, const char *what)
{
    cr_assert_str_empty(reading.error, "%s: %s", what, reading.error);
    cr_assert(expected.count > 0 && reading.count == expected.count &&
                  reading.digest == expected.digest && reading.records == expected.records,
              "%s: read as %s, it gives other references", what, reading.form);
}

void assert_examples(const struct example *examples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct reading reading = read_trace_text(examples[i].text);

        cr_assert_str_empty(reading.error, "%s\n%s", examples[i].text, reading.error);
        cr_assert_str_eq(reading.references, examples[i].references, "%s\ngives %s",
                         examples[i].text, reading.references);
    }
}
