/* A trace in a file or a pipe, in whichever form it turns out to have. */
#include "model/base/allocate.h"
#include "sim/input/detect/detect.h"
#include "sim/input/forms/champsim.h"
#include "sim/input/forms/page_string.h"
#include "sim/input/forms/table.h"
#include "sim/input/trace/input_trace.h"

#include <stdio.h>
#include <stdlib.h>

struct trace_file {
    struct input_trace base;
    struct source *source;
    struct layout layout;
    char *form;
    struct shared_other_lines others;
};

static bool names_pages(const struct trace_file *file)
{
    return file->layout.unit == UNIT_PAGES || file->layout.unit == UNIT_LETTERS;
}

static struct reference_stream *open_pass(struct trace *trace, const struct config *config,
                                          struct error *error)
{
    struct trace_file *file = CONTAINER_OF(trace, struct trace_file, base.trace);
    struct record_reader *reader;

    if (file->layout.format == FORMAT_CHAMPSIM)
        reader = read_champsim(file->source, error);
    else if (file->layout.is_string)
        reader = read_page_string(file->source, &file->layout, &config->mmu, error);
    else
        reader = read_table(file->source, &file->layout, &config->mmu, error);
    if (!reader)
        return NULL;
    return stream_records(reader, trace->name, names_pages(file), &config->mmu, &file->others);
}

static void destroy(struct trace *trace)
{
    struct trace_file *file = CONTAINER_OF(trace, struct trace_file, base.trace);

    source_close(file->source);
    free(file->form);
    free(file);
}

static struct trace_summary summarize(struct input_trace *trace)
{
    struct trace_file *file = CONTAINER_OF(trace, struct trace_file, base);

    return (struct trace_summary){
        .name = trace->trace.name,
        .form = file->form,
        .doubt = *file->layout.doubt ? file->layout.doubt : NULL,
        .page_numbers = names_pages(file),
        .other_lines = file->others.count,
        .first_other_line = file->others.first,
    };
}

static double progress(const struct input_trace *trace)
{
    return source_progress(CONTAINER_OF(trace, struct trace_file, base)->source);
}

static struct trace_file *create(struct source *source)
{
    struct trace_file *file = allocate(1, sizeof *file);

    file->base.trace = (struct trace){source_name(source), open_pass, destroy};
    file->base.process_name = basename(source_name(source));
    file->base.summarize = summarize;
    file->base.progress = progress;
    file->source = source;
    return file;
}

/* Names the encoding and the compression, as in ", UTF-16LE, gzip". */
static void list_wrappings(const struct bytes *bytes, char *list, size_t room)
{
    for (; bytes; bytes = bytes->below) {
        if (bytes->wrapping)
            snprintf(list + strlen(list), room - strlen(list), ", %s", bytes->wrapping);
    }
}

/* Looks at the first bytes, which tell binary from text. */
static bool examine_bytes(struct trace_file *file, char *wrappings, size_t room,
                          struct error *error)
{
    struct bytes *bytes = source_start_pass(file->source, error);
    enum format *format = &file->layout.format;

    if (!bytes)
        return false;
    if (*format == FORMAT_AUTO && looks_like_champsim(bytes))
        *format = FORMAT_CHAMPSIM;
    if (bytes->head_length == 0)
        fail(error, "%s: there are no references in it: it is empty", bytes->name);
    else if (*format != FORMAT_CHAMPSIM && (bytes = decode_text(bytes, error)) &&
             memchr(bytes->head, 0, min_u64(bytes->head_length, 16)))
        fail(error, "%s: this is neither text nor a ChampSim trace, nor compressed in a known way",
             bytes->name);
    list_wrappings(bytes, wrappings, room);
    bytes_close(bytes);
    return !failed(error);
}

struct input_trace *trace_from_source(struct source *source, const struct trace_options *options,
                                      struct error *error)
{
    struct trace_file *file = create(source);
    struct layout *layout = &file->layout;
    char wrappings[80] = "";

    if (!layout_from_options(options, layout, error) ||
        !examine_bytes(file, wrappings, sizeof wrappings, error) ||
        (layout->format != FORMAT_CHAMPSIM && !detect_layout(source, layout, error))) {
        destroy(&file->base.trace);
        return NULL;
    }

    char *form = layout->format == FORMAT_CHAMPSIM ? copy_text("ChampSim (binary instructions)")
                                                   : describe_layout(layout);

    file->form = format_text("%s%s", form, wrappings);
    free(form);
    source_begin_last_pass(source);
    return &file->base;
}

/* The string is short, so all of it is checked before the run. */
static bool check_refs(struct trace_file *file, struct error *error)
{
    struct record_reader *reader = read_page_string(file->source, &file->layout, NULL, error);
    struct record record;
    size_t count = 0;

    if (!reader)
        return false;
    while (reader->next(reader, &record, error))
        count++;
    reader->close(reader);
    if (count == 0)
        fail(error, "--refs needs page numbers, as in \"1 2w 3\"");
    return !failed(error);
}

struct input_trace *trace_from_refs(const char *refs, struct error *error)
{
    struct source *source = source_from_text(refs, "--refs", error);

    if (!source)
        return NULL;

    struct trace_file *file = create(source);

    file->layout =
        (struct layout){.unit = UNIT_PAGES, .radix = 10, .is_string = true, .is_option = true};
    file->base.process_name = "refs";

    file->form = copy_text("a string of page numbers");
    if (check_refs(file, error))
        return &file->base;
    destroy(&file->base.trace);
    return NULL;
}
