#include "sim/input/tools/log.h"

#include "model/base/allocate.h"
#include "sim/input/file/lines.h"
#include "sim/input/forms/messages.h"
#include "sim/input/tools/tools.h"

#include <stdlib.h>

struct log_reader {
    struct record_reader reader;
    const struct tool *tool;
    const struct layout *layout;
    struct lines *lines;
    struct log log;
    size_t taken; /* of the latest line's records */
    bool has_records;
};

void emit_sized(struct log *log, enum operation op, uint64_t address, uint64_t size)
{
    log->records = make_room(log->records, log->count, &log->capacity, sizeof *log->records);
    log->records[log->count] =
        (struct record){address, max_u64(size, 1), op, log->count || log->continues, log->process};
    log->count++;
}

void watch_cores(struct log *log, struct first_core *first, uint64_t core)
{
    if (!first->seen)
        *first = (struct first_core){core, true};
    if (core != first->id)
        remark(log, "all cores were read as one, in the order of the log; if they ran separate "
                    "processes, put the lines of each in a file of its own");
}

void log_begin(struct log *log, const struct tool *tool, bool is_named)
{
    *log = (struct log){.state = allocate(1, max_u64(tool->state_size, 1)), .is_named = is_named};
}

void log_end(struct log *log)
{
    free(log->state);
    free(log->records);
    free(log->plain);
}

/* A log may have been through grep --color, or copied from a terminal. */
static const char *without_colours(struct log *log, const char *line)
{
    if (!strchr(line, '\033'))
        return line;

    char *end = log->plain = reallocate(log->plain, strlen(line) + 1, 1);

    while (*line) {
        size_t length = colour_code_at(line);

        if (length == 0)
            *end++ = *line;
        line += max_u64(length, 1);
    }
    *end = '\0';
    return log->plain;
}

enum verdict log_read(struct log *log, const struct tool *tool, const char *line, bool *empty)
{
    static const struct layout plain;

    log->count = 0;
    log->times = 1;
    log->continues = false;
    line = without_colours(log, line);
    *empty = classify_line(&plain, &line) == LINE_EMPTY;
    if (*empty && !(*line == '#' && tool->reads_comments))
        return FOREIGN;

    enum verdict verdict = tool->read_line(log, line);

    if (verdict != RECORD)
        log->count = 0;
    return verdict;
}

static bool may_pass_over(const struct log_reader *reader, enum verdict verdict, const char *line)
{
    if (verdict == NOTICE || reader->layout->skip_text)
        return true;
    return verdict == FOREIGN && !looks_like_record(line) &&
           (reader->tool->has_program_output || !reader->has_records || reads_as_message(line));
}

/* False at the end, and also on an error. */
static bool read_line(struct log_reader *reader, struct error *error)
{
    const char *line = lines_next(reader->lines, error);
    bool empty;

    if (!line)
        return false;

    enum verdict verdict = log_read(&reader->log, reader->tool, line, &empty);

    reader->taken = 0;
    reader->has_records |= reader->log.count > 0;
    reader->reader.place = lines_number(reader->lines);
    reader->reader.notes.remarks = reader->log.remarks;
    if (reader->log.has_processes && !reader->layout->has_processes)
        return lines_fail(reader->lines, error,
                          "this line names a process, which the first lines did not");
    if (verdict == RECORD || empty)
        return true;
    if (!may_pass_over(reader, verdict, skip_blanks(line)))
        return lines_fail(reader->lines, error,
                          "%s is not a whole line of %s; correct or remove it, or use --skip-text",
                          quote_text(skip_blanks(line)).text, reader->tool->title);
    count_other_line(&reader->reader.notes.others, reader->reader.place);
    return true;
}

static bool next(struct record_reader *base, struct record *record, struct error *error)
{
    struct log_reader *reader = CONTAINER_OF(base, struct log_reader, reader);
    struct log *log = &reader->log;

    if (reader->taken == log->count && log->times > 1) {
        log->times--;
        reader->taken = 0;
    }
    while (reader->taken == log->count) {
        if (read_line(reader, error))
            continue;
        if (!reader->has_records)
            fail(error, "%s: there are no references in it, read as %s%s%s", base->bytes->name,
                 reader->tool->title, log->advice ? ": " : "", log->advice ? log->advice : "");
        return false;
    }
    *record = log->records[reader->taken++];
    return true;
}

static void close_reader(struct record_reader *base)
{
    struct log_reader *reader = CONTAINER_OF(base, struct log_reader, reader);

    log_end(&reader->log);
    lines_close(reader->lines);
    free(reader);
}

struct record_reader *read_log(struct source *source, const struct tool *tool,
                               const struct layout *layout, struct error *error)
{
    struct lines *lines = lines_from(source, error);

    if (!lines)
        return NULL;

    struct log_reader *reader = allocate(1, sizeof *reader);

    reader->reader =
        (struct record_reader){.next = next, .close = close_reader, .bytes = lines_bytes(lines)};
    reader->tool = tool;
    reader->layout = layout;
    reader->lines = lines;
    log_begin(&reader->log, tool, layout->tool_name != NULL);
    return &reader->reader;
}
