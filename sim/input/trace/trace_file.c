/* A trace in a file or a pipe, in whichever form it turns out to have. */
#include "model/base/allocate.h"
#include "sim/input/detect/detect.h"
#include "sim/input/forms/page_string.h"
#include "sim/input/forms/table.h"
#include "sim/input/tools/champsim.h"
#include "sim/input/tools/tools.h"
#include "sim/input/trace/input_trace.h"
#include "sim/input/trace/refs.h"

#include <stdio.h>
#include <stdlib.h>

struct trace_file {
    struct input_trace base;
    struct source *source;
    struct layout layout;
    const struct tool *tool; /* the one whose grammar reads it, or NULL */
    char *form;
    struct shared_notes notes;
    struct layout told; /* the layout, with the remarks of the passes added to its doubts */
};

static bool is_binary(const struct layout *layout)
{
    return layout->format == FORMAT_CHAMPSIM || layout->format == FORMAT_CLOUDSUITE;
}

static struct record_reader *start_reader(const struct trace_file *file,
                                          const struct mmu_config *mmu, struct error *error)
{
    if (is_binary(&file->layout))
        return read_champsim(file->source, file->layout.format, error);
    if (file->tool)
        return read_log(file->source, file->tool, &file->layout, error);
    if (file->layout.is_string)
        return read_page_string(file->source, &file->layout, mmu, error);
    return read_table(file->source, &file->layout, mmu, error);
}

static struct reference_stream *open_pass(struct trace *trace, const struct config *config,
                                          struct error *error)
{
    struct trace_file *file = CONTAINER_OF(trace, struct trace_file, base.trace);
    struct record_reader *reader = start_reader(file, &config->mmu, error);

    return reader ? stream_records(reader, &file->layout, &config->mmu, &file->notes) : NULL;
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

    file->told = file->layout;
    for (size_t i = 0; i < MAX_REMARKS && file->notes.remarks[i]; i++)
        add_doubt(&file->told, "%s", file->notes.remarks[i]);
    return (struct trace_summary){
        .name = trace->trace.name,
        .form = file->form,
        .doubt = *file->told.doubt ? file->told.doubt : NULL,
        .page_numbers = names_pages(&file->layout),
        .other_lines = file->notes.other_lines,
        .first_other_line = file->notes.first_other_line,
    };
}

static double progress(const struct input_trace *trace)
{
    return source_progress(CONTAINER_OF(trace, struct trace_file, base)->source);
}

static struct trace_file *create(struct source *source)
{
    struct trace_file *file = allocate(1, sizeof *file);

    file->base.trace =
        (struct trace){.name = source_name(source), .open = open_pass, .destroy = destroy};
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
    struct layout *layout = &file->layout;

    if (!bytes)
        return false;

    enum format seen = champsim_format_of(bytes);

    if (layout->format == FORMAT_AUTO)
        layout->format = seen;
    if (bytes->head_length == 0)
        fail(error, "%s: there are no references in it: it is empty", bytes->name);
    else if (layout->format == FORMAT_CHAMPSIM && seen == FORMAT_CLOUDSUITE)
        fail(error, "%s: its records have 96 bytes, not 64; use --format cloudsuite", bytes->name);
    else if (!is_binary(layout) && (bytes = decode_text(bytes, error)) &&
             memchr(bytes->head, 0, min_u64(bytes->head_length, 16)))
        fail(error, "%s: this is neither text nor a ChampSim trace, nor compressed in a known way",
             bytes->name);
    list_wrappings(bytes, wrappings, room);
    bytes_close(bytes);
    return !failed(error);
}

/* A known tool's grammar goes first, and only what it leaves open is guessed. Returns the form,
 * for the caller to free, or NULL on a failure. */
static char *find_form(struct trace_file *file, struct error *error)
{
    struct layout *layout = &file->layout;

    if (is_binary(layout))
        return copy_text(champsim_title(layout->format));

    const struct tool *tool = find_tool(file->source, layout, error);

    if (tool && has_own_reader(tool)) {
        file->tool = tool;
        return copy_text(layout->family);
    }
    return !failed(error) && detect_layout(file->source, layout, error) ? describe_layout(layout)
                                                                        : NULL;
}

struct input_trace *trace_from_source(struct source *source, const struct trace_options *options,
                                      struct error *error)
{
    struct trace_file *file = create(source);
    char wrappings[80] = "", *form = NULL;

    if (layout_from_options(options, &file->layout, error) &&
        examine_bytes(file, wrappings, sizeof wrappings, error))
        form = find_form(file, error);
    if (!form) {
        destroy(&file->base.trace);
        return NULL;
    }
    file->form = format_text("%s%s", form, wrappings);
    file->base.trace.has_cues = file->layout.has_processes;
    free(form);
    source_begin_last_pass(source);
    return &file->base;
}

struct input_trace *trace_from_refs(const char *refs, const struct trace_options *options,
                                    struct error *error)
{
    struct source *source = source_from_text(refs, "--refs", error);

    if (!source)
        return NULL;

    struct trace_file *file = create(source);

    file->base.process_name = "refs";
    if (layout_from_options(options, &file->layout, error) &&
        (file->form = settle_refs(source, refs, &file->layout, error)))
        return &file->base;
    destroy(&file->base.trace);
    return NULL;
}
