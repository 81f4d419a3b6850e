/* Any bytes, as a trace: every reference must fit the mode, and the fast path must give just what
 * the full parser gives. */
#include "sim/input/detect/detect.h"
#include "sim/input/forms/page_string.h"
#include "sim/input/forms/table.h"
#include "sim/input/tools/tools.h"
#include "sim/input/trace/input_trace.h"
#include "tests/fuzz/fuzz.h"

/* A few compressed bytes can stand for gigabytes. */
#define MAX_REFERENCES 20000U

static uint64_t digest(struct reference_stream *stream, const struct config *config,
                       struct error *error)
{
    const struct reference *batch;
    uint64_t sum = 0, total = 0;

    for (size_t count;
         total < MAX_REFERENCES && ((count = stream->read(stream, &batch, error)) || stream->cue);
         total += count) {
        if (count == 0)
            sum = 31 * sum + 8 * stream->cue->process + stream->cue->kind;
        for (size_t i = 0; i < count; i++) {
            require(address_fits(&config->mmu, batch[i].va), "the address fits the mode");
            require(batch[i].op <= ACCESS_FETCH, "the operation is a load, a store or a fetch");
            sum = 31 * sum + 8 * batch[i].va + 2ULL * batch[i].op + batch[i].starts_record;
        }
    }
    stream->close(stream);
    return sum;
}

static void compare_with_full_parser(struct source *source, const struct trace_options *options,
                                     const struct config *config, uint64_t sum, const char *message)
{
    struct shared_notes notes = {0};
    struct error error = {0};
    struct layout layout;

    layout_from_options(options, &layout, &error);

    const struct tool *tool = find_tool(source, &layout, &error);

    if ((tool && has_own_reader(tool)) || !detect_layout(source, &layout, &error))
        return;

    struct record_reader *reader =
        (layout.is_string ? read_page_string : read_table)(source, &layout, &config->mmu, &error);

    reader->hurry = NULL;

    struct reference_stream *stream = stream_records(reader, &layout, &config->mmu, &notes);

    require(digest(stream, config, &error) == sum, "both paths give the same references");
    require(strcmp(error.message, message) == 0, "both paths give the same error");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct trace_options choices[] = {
        {.format = "pages"},
        {.format = "lackey"},
        {.format = "pin"},
        {.format = "champsim"},
        {.radix = "decimal"},
        {.skip_text = true},
        {.columns = "-,address,op,size", .ops = "0=w,1=m,g=r"},
        {.columns = "process,op,address", .ops = "e=exit"},
        {.ops = "c=switch,e=exit"},
        {.format = "ramulator"},
        {.format = "cloudsuite"},
        [28] = {0},
    };
    const struct trace_options *options = &choices[size % COUNT_OF(choices)];
    struct memory_file file = memory_file_of(data, size);
    struct config config = config_for(size);
    struct error error = {0};
    struct source *source = source_open(file.path, true, &error);
    struct input_trace *input = trace_from_source(source, options, &error);

    if (input) {
        uint64_t sum = digest(input->trace.open(&input->trace, &config, &error), &config, &error);

        if (!strstr(input->summarize(input).form, "ChampSim"))
            compare_with_full_parser(source, options, &config, sum, error.message);
        input->trace.destroy(&input->trace);
    }
    require(input || failed(&error), "a refusal has a message");
    require(!failed(&error) || strstr(error.message, file.path), "a message names the file");
    close(file.descriptor);
    return 0;
}
