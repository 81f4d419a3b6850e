/* Linux perf's samples of memory accesses. Of each, only the data address is a reference.
 *
 * perf mem report -D: process, thread, pc, address, weight, source, symbol. -x sets the separator,
 * and other options add a physical address and a page size after the address.
 *     4100  4100 0x0000000000401130 0x00007f10a0001040    12 0x68100142 demo:work
 *
 * perf script: after the event come the address, the source, the weight and the pc, where chosen.
 *     demo 4100/4100 7.495004: cpu/mem-loads/P: 7f10a0001040 68100142 |OP LOAD|... 12 401130 work
 */
#include "sim/input/forms/fields.h"
#include "sim/input/forms/messages.h"
#include "sim/input/tools/tool.h"

#include <ctype.h>

/* The low bits of a sample's source, from linux/perf_event.h. */
enum { SOURCE_LOAD = 2, SOURCE_STORE = 4 };

/* Linux maps nothing lower, so a smaller number is a weight or a count. */
#define LOWEST_ADDRESS 0x10000U

#define FIELD_WIDTH 16

struct perf {
    uint64_t thread; /* the first, or 0 */
    bool has_dump;
};

static enum verdict emit_sample(struct log *log, uint64_t source, uint64_t address)
{
    if (address == 0)
        return NOTICE; /* the processor gave none */
    emit(log,
         !(source & SOURCE_STORE) ? OP_READ
         : source & SOURCE_LOAD   ? OP_MODIFY
                                  : OP_WRITE,
         address);
    return RECORD;
}

static bool is_marked_hex(struct word word)
{
    return word.length > 2 && word.text[0] == '0' && (word.text[1] | ' ') == 'x';
}

/* A task that is exiting has the id -1. */
static bool task_value(struct word word, uint64_t *id)
{
    *id = UINT32_MAX;
    return word_is_in(word, "-1") || (!is_marked_hex(word) && word_value(word, 10, id));
}

static enum verdict read_dump(struct log *log, const struct fields *fields, uint64_t process)
{
    struct perf *perf = log->state;
    struct word address = field_at(fields, 3);
    int source = 5;
    uint64_t value, weight, bits;

    while (source < fields->count &&
           (!is_marked_hex(fields->at[source]) || !task_value(fields->at[source - 1], &weight)))
        source++;
    if (source + 1 >= fields->count || !is_marked_hex(address) ||
        (!perf->has_dump && !strchr(fields->at[source].text, ':')))
        return perf->has_dump ? DAMAGED : FOREIGN;
    /* perf has 0x016%x where it means 0x%016x, in the format of its first line. */
    if (address.length > strlen("0x016") && strncmp(address.text + 2, "016", 3) == 0)
        address = (struct word){address.text + 5, address.length - 5};
    if (!word_value(address, 16, &value) || !word_value(fields->at[source], 16, &bits))
        return DAMAGED;
    perf->has_dump = true;
    set_process(log, process);
    return emit_sample(log, bits, value);
}

static bool word_has(struct word word, const char *part)
{
    const char *found = strcasestr(word.text, part);

    return found && found < word.text + word.length;
}

static bool is_memory_event(struct word word)
{
    return word.length > 0 && word.text[word.length - 1] == ':' &&
           (word_has(word, "mem-") || word_has(word, "mem_") || word_has(word, "-faults"));
}

/* As 7.495004: or 4100/4100, which only perf script is likely to print. */
static bool is_time_or_task(const char *word)
{
    uint64_t number;

    return take_decimal(&word, &number) &&
           (take_tagged(&word, "/", &number) || (take_tagged(&word, ".", &number) && *word == ':'));
}

/* The first number after the event. If the event is not shown, the first in a field of 16. */
static const char *find_number(const struct log *log, const char *line, struct word *before)
{
    bool is_perf = log->is_named || strstr(line, "|OP ");
    uint64_t number;

    *before = (struct word){line, 0};
    for (const char *at = skip_blanks(line); *at; at = skip_blanks(at + before->length)) {
        const char *end = at;

        if (take_bare_hex(&end, &number) &&
            (is_memory_event(*before) || (is_perf && (*at != '0' || number == 0) &&
                                          (end - (before->text + before->length) >= FIELD_WIDTH ||
                                           (at == line && end - at > 7)))))
            return at;
        is_perf |= is_time_or_task(at) && !looks_like_record(line);
        *before = (struct word){at, strcspn(at, " \t")};
    }
    return NULL;
}

/* One number before the event is a thread; a process is shown as process/thread. */
static void read_task(struct log *log, const char *line, const char *end)
{
    struct perf *perf = log->state;
    uint64_t id;

    for (line = skip_blanks(line); line < end; line = skip_blanks(line + strcspn(line, " \t"))) {
        const char *rest = line;

        if (!take_decimal(&rest, &id) || (*rest != '/' && *rest != ' ' && *rest != '\t'))
            continue;
        if (*rest == '/')
            set_process(log, id);
        else if (perf->thread && perf->thread != id)
            remark(log, "all threads were read as one process; to tell processes apart, use perf "
                        "script -F +pid");
        perf->thread = id;
        return;
    }
}

/* A number with a symbol after it is the pc, unless another address comes later. */
static bool is_pc(const char *rest)
{
    uint64_t number;

    if (at_end(rest) || isdigit((unsigned char)*skip_blanks(rest)))
        return false;
    for (rest = skip_blanks(rest); *rest; rest = skip_blanks(rest + strcspn(rest, " \t"))) {
        if (take_bare_hex(&rest, &number) && number >= LOWEST_ADDRESS)
            return false;
    }
    return true;
}

static enum verdict read_script(struct log *log, const char *line)
{
    struct word event;
    const char *start = find_number(log, line, &event), *rest = start;
    uint64_t address;

    if (!rest || !take_bare_hex(&rest, &address))
        return FOREIGN;

    const char *decoded = strchr(rest, '|');

    if (decoded ? decoded == skip_blanks(rest)
                : (address > 0 && address < LOWEST_ADDRESS) || is_pc(rest)) {
        log->advice =
            "a sample with no data address is no reference; use perf record -d, and then perf "
            "script -F +addr";
        remark(log, log->advice);
        return NOTICE;
    }
    read_task(log, line, start);
    return emit_sample(
        log, strstr(rest, "|OP STORE") || word_has(event, "store") ? SOURCE_STORE : SOURCE_LOAD,
        address);
}

static enum verdict read_line(struct log *log, const char *line)
{
    struct fields fields;
    uint64_t process, thread;

    if (take(&line, "# Overhead")) {
        log->advice = "this is perf's summary, not its samples; use perf mem report -D";
        return NOTICE;
    }
    ((struct perf *)log->state)->has_dump |= take(&(const char *){line}, "# PID, TID, IP, ADDR");
    if (*line == '#')
        return FOREIGN;
    split_fields(line, 0, &fields);
    if (task_value(field_at(&fields, 0), &process) && task_value(field_at(&fields, 1), &thread) &&
        is_marked_hex(field_at(&fields, 2)))
        return read_dump(log, &fields, process);
    return read_script(log, line);
}

const struct tool perf_tool = {
    .format = "perf",
    .title = "perf's samples",
    .read_line = read_line,
    .state_size = sizeof(struct perf),
    .has_program_output = true,
    .reads_comments = true,
};
