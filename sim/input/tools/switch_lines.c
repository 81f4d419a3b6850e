/* A course form that first lists each process's areas of memory, and then switches between them.
 *
 *     2            processes
 *     1            areas of process 0
 *     0 31 0 0     first page, last page, write-protected, from a file
 *     ...
 *     c 0          switch to process 0
 *     r 4          read page 4; w writes
 *     e 0          process 0 exits
 *
 * In that course a reference outside the areas loads no page, and a write to a protected page
 * loads it but leaves it clean. */
#include "sim/input/tools/tool.h"

#define MAX_AREAS 4096U

struct area {
    uint64_t process, first, last, is_protected;
};

struct switch_lines {
    uint64_t processes, listed, areas_to_come;
    struct area areas[MAX_AREAS];
    size_t area_count;
    bool switched, running;
};

static bool is_listed(const struct switch_lines *state)
{
    return state->processes > 0 && state->listed == state->processes && !state->areas_to_come;
}

static enum verdict read_list(struct switch_lines *state, uint64_t number, const char *line)
{
    struct area area = {state->listed - 1, .first = number};
    uint64_t from_file;

    if (is_listed(state))
        return DAMAGED;
    if (state->processes == 0) {
        state->processes = number;
    } else if (state->areas_to_come == 0) {
        state->listed++;
        state->areas_to_come = number;
    } else if (take_decimal(&line, &area.last) && take_decimal(&line, &area.is_protected) &&
               take_decimal(&line, &from_file) && state->area_count < MAX_AREAS) {
        state->areas[state->area_count++] = area;
        state->areas_to_come--;
    } else {
        return DAMAGED;
    }
    return at_end(line) ? RECORD : DAMAGED;
}

static enum verdict read_reference(struct log *log, bool is_write, uint64_t page)
{
    const struct switch_lines *state = log->state;

    for (const struct area *area = state->areas; area < state->areas + state->area_count; area++) {
        if (area->process != log->process || page < area->first || page > area->last)
            continue;
        if (is_write && area->is_protected)
            remark(log, "a write to a protected area of a process was read as a load");
        emit(log, is_write && !area->is_protected ? OP_WRITE : OP_READ, page);
        return RECORD;
    }
    remark(log, "a reference outside the areas of its process loads no page, and was passed over");
    return NOTICE;
}

static enum verdict read_line(struct log *log, const char *line)
{
    struct switch_lines *state = log->state;
    uint64_t number;

    if (take_decimal(&line, &number))
        return read_list(state, number, line);

    bool is_switch = take(&line, "c "), is_exit = !is_switch && take(&line, "e ");
    bool is_write = !is_switch && !is_exit && take(&line, "w ");

    if (!is_switch && !is_exit && !is_write && !take(&line, "r "))
        return FOREIGN;
    if (!is_listed(state) || !take_decimal(&line, &number) || !at_end(line))
        return DAMAGED;
    if (!is_switch && !is_exit)
        return state->running ? read_reference(log, is_write, number) : DAMAGED;
    if (number >= state->processes || (is_exit && number != log->process))
        return DAMAGED;
    set_process(log, number);
    state->switched = true;
    state->running = is_switch;
    if (is_exit)
        emit(log, OP_EXIT, 0);
    return RECORD;
}

static bool is_confirmed(const void *state)
{
    return ((const struct switch_lines *)state)->switched;
}

const struct tool switch_lines_tool = {
    .title = "a list of areas, then switches of process and page numbers",
    .read_line = read_line,
    .state_size = sizeof(struct switch_lines),
    .is_confirmed = is_confirmed,
    .names_pages = true,
};
