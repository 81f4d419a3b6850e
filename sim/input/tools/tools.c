#include "sim/input/tools/tools.h"

#include "sim/input/file/lines.h"
#include "sim/input/forms/labels.h"
#include "sim/input/forms/messages.h"
#include "sim/input/tools/log.h"

/* Lines of content; and how far to look for the first record among a tool's notices. */
#define LINES_TRIED      500U
#define BYTES_TRIED      (1U << 17)
#define MOST_BYTES_TRIED (1U << 25)
#define LONGEST_HEADER   200U

/* The first that fits is taken, so the most distinctive come first. */
static const struct tool *const tools[] = {
    &spike_tool,  &qemu_tool,      &gem5_tool,         &drmemtrace_tool,
    &perf_tool,   &lackey_tool,    &pin_tool,          &start_stop_tool,
    &dinero_tool, &ramulator_tool, &switch_lines_tool, &hashed_lines_tool,
};

/* How the first lines of a file fare with one grammar. */
struct trial {
    const struct tool *tool;
    struct log log;
    unsigned lines[DAMAGED + 1]; /* by verdict */
    unsigned strays;             /* foreign lines that look like the records of some other form */
    bool is_overruled;           /* by a header */
};

bool has_own_reader(const struct tool *tool)
{
    return !tool->table.columns;
}

static bool fits(const struct trial *trial)
{
    const unsigned *lines = trial->lines;

    if (trial->is_overruled)
        return false;
    if (lines[RECORD] == 0)
        return trial->log.advice && trial->strays == 0;
    if (trial->tool->is_confirmed)
        return trial->tool->is_confirmed(trial->log.state) &&
               lines[RECORD] >= lines[FOREIGN] + 4 * lines[DAMAGED] &&
               (!trial->tool->reads_comments || lines[FOREIGN] == 0);
    return lines[RECORD] > trial->strays && lines[RECORD] >= lines[DAMAGED];
}

/* With other debug flags on, gem5 prints thousands of lines before its first instruction. */
static bool awaits_record(const struct trial *trial)
{
    return trial->lines[RECORD] == 0 && trial->lines[NOTICE] > trial->lines[FOREIGN] &&
           !trial->log.advice;
}

/* Under such a header, rows that happen to look like Dinero's or lackey's are not. */
static bool names_process_column(const char *line)
{
    bool process = false, address = false;

    if (strpbrk(line, "0123456789") || strlen(line) > LONGEST_HEADER)
        return false;
    line += strspn(line, "# ");
    for (struct word name; next_field(&line, &name);) {
        enum label label = label_of(name);

        process |= label == LABEL_PROCESS;
        address |= label_locates(label);
    }
    return process && address;
}

/* Returns whether any grammar still awaits its first record. */
static bool try_line(struct trial *trials, size_t count, const char *line, bool *counts)
{
    bool is_stray = looks_like_record(line), awaited = false;
    bool is_header = names_process_column(line);

    *counts = false;
    for (struct trial *trial = trials; trial < trials + count; trial++) {
        bool empty;
        enum verdict verdict = log_read(&trial->log, trial->tool, line, &empty);

        if (verdict == RECORD || !empty) {
            *counts = true;
            trial->lines[verdict]++;
            trial->strays += verdict == FOREIGN && is_stray;
        }
        trial->is_overruled |= is_header && trial->lines[RECORD] == 0 &&
                               (!has_own_reader(trial->tool) || trial->tool->doubt);
        awaited |= awaits_record(trial);
    }
    return awaited;
}

static void try_lines(struct source *source, struct trial *trials, size_t count,
                      struct error *error)
{
    struct lines *lines = lines_from(source, error);
    size_t tried = 0, tried_bytes = 0, all_bytes = 0;
    bool awaited = false, counts;

    for (const char *line; lines && all_bytes < MOST_BYTES_TRIED &&
                           (awaited || (tried < LINES_TRIED && tried_bytes < BYTES_TRIED)) &&
                           (line = lines_next_piece(lines, error));) {
        awaited = try_line(trials, count, line, &counts);
        tried += counts;
        tried_bytes += counts ? strlen(line) : 0;
        all_bytes += strlen(line) + 1;
    }
    lines_close(lines);
}

/* What the options have said stands. */
static bool describe(const struct tool *tool, const struct log *log, struct layout *layout,
                     struct error *error)
{
    layout->family = tool->title;
    if (tool->doubt && !layout->tool_name)
        add_doubt(layout, "%s", tool->doubt);
    if (has_own_reader(tool)) {
        layout->unit = tool->names_pages ? UNIT_PAGES : UNIT_ADDRESSES;
        layout->has_processes = log->has_processes;
        return layout->address == NO_COLUMN ||
               fail(error, "--columns does not apply to --format %s; give one or the other",
                    tool->format);
    }
    layout->radix = layout->radix ? layout->radix : tool->table.radix;
    layout->hash_is_data = tool->reads_comments;
    layout->program_output = log->has_banner;
    layout->guess_size = tool->table.may_have_size;

    enum unit told = layout->unit;

    if (layout->address == NO_COLUMN && !parse_columns(tool->table.columns, layout, error))
        return false;
    if (!tool->table.radix)
        layout->unit = told;
    return !tool->table.ops || add_op_codes(tool->table.ops, &layout->codes, error);
}

/* Options that contradict a tool rule it out. */
static bool is_candidate(const struct tool *tool, const struct layout *layout)
{
    if (layout->tool_name)
        return tool->format && word_is_in(word_of(layout->tool_name), tool->format);
    if (!has_own_reader(tool) && tool->reads_comments)
        return true; /* no option says that comments are records */
    if (layout->address != NO_COLUMN)
        return false;
    if ((has_own_reader(tool) || tool->table.radix) &&
        layout->unit == (tool->names_pages ? UNIT_ADDRESSES : UNIT_PAGES))
        return false;
    return !tool->doubt || (layout->codes.count == 0 && layout->radix != 16);
}

const struct tool *find_tool(struct source *source, struct layout *layout, struct error *error)
{
    struct trial trials[COUNT_OF(tools)] = {0};
    const struct tool *found = NULL;
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        if (is_candidate(tools[i], layout)) {
            trials[count].tool = tools[i];
            log_begin(&trials[count++].log, tools[i], layout->tool_name != NULL);
        }
    }
    try_lines(source, trials, count, error);
    for (struct trial *trial = trials; trial < trials + count; trial++) {
        if (!found && !failed(error) && (layout->tool_name || fits(trial)) &&
            describe(trial->tool, &trial->log, layout, error))
            found = trial->tool;
        log_end(&trial->log);
    }
    return found;
}
