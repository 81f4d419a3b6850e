#include "sim/input/scenario/syntax.h"

#include "sim/host/units.h"
#include "sim/host/words.h"

#include <limits.h>
#include <strings.h>

struct parse {
    struct statement *statement;
    struct command *command;
    struct command_names *names;
};

struct syntax {
    const char *name;
    enum command_kind kind;
    enum access op;
    const char *usage;
    bool (*parse)(struct parse parse); /* NULL if it takes nothing */
};

static const char *parse_address(const char *text, uint64_t *address)
{
    return parse_size(text, address) ? "is not a number of up to 64 bits, such as 0x10000" : NULL;
}

static const char *parse_base(const char *text, uint64_t *base)
{
    return parse_size(text, base) || *base > UINT32_MAX ? "is not an address of up to 32 bits"
                                                        : NULL;
}

static const char *parse_length(const char *text, uint64_t *size)
{
    const char *problem = parse_size(text, size);

    return problem || *size > 0 ? problem : "must be more than 0";
}

static const char *parse_byte(const char *text, uint64_t *byte)
{
    return parse_number(text, byte) || *byte > UINT8_MAX ? "is not a byte, from 0 to 255" : NULL;
}

static const char *parse_times(const char *text, uint64_t *times)
{
    const char *problem = parse_count(text, times);

    return problem || *times > 0 ? problem : "must be at least 1";
}

static const char *parse_priority(const char *text, uint64_t *priority)
{
    return parse_number(text, priority) || *priority > USHRT_MAX ? "is not a number from 0 to 65535"
                                                                 : NULL;
}

static const char *parse_frame(const char *text, uint64_t *frame)
{
    return parse_number(text, frame) || *frame >= MAX_FRAMES ? "is not the number of a frame"
                                                             : NULL;
}

static bool take_address(struct parse parse)
{
    return take_value(parse.statement, "address", parse_address, &parse.command->address);
}

static bool take_range(struct parse parse)
{
    return take_address(parse) &&
           take_value(parse.statement, "size", parse_length, &parse.command->size);
}

static bool take_protection(struct parse parse)
{
    int index;

    /* The place of each in the list is its set of permissions. */
    _Static_assert(MAY_READ == 1 && MAY_WRITE == 2 && MAY_EXECUTE == 4, "");
    if (!take_range(parse) ||
        !take_choice(parse.statement, "permission",
                     "none r w rw x rx wx rwx --- r-- -w- rw- --x r-x -wx", &index))
        return false;
    parse.command->permissions = (unsigned)index % 8;
    /* No page table here can express writing without reading. */
    if (parse.command->permissions & MAY_WRITE)
        parse.command->permissions |= MAY_READ;
    return true;
}

static bool parse_mmap(struct parse parse)
{
    struct command *command = parse.command;

    parse.names->mapped_file = take_setting(parse.statement, "file");
    command->shared = take_flag(parse.statement, "shared");
    command->huge = take_flag(parse.statement, "huge");
    if (command->huge && (command->shared || parse.names->mapped_file))
        return lines_fail(parse.statement->lines, parse.statement->error,
                          "huge pages are private and anonymous; leave out huge or %s",
                          command->shared ? "shared" : "file=");
    return take_protection(parse);
}

static bool parse_brk(struct parse parse)
{
    return take_value(parse.statement, "size", parse_size, &parse.command->size);
}

static bool parse_madvise(struct parse parse)
{
    int advice;

    if (!take_range(parse) || !take_choice(parse.statement, "advice",
                                           "normal willneed dontneed sequential random", &advice))
        return false;
    parse.command->advice = (enum advice)advice;
    return true;
}

static bool parse_read(struct parse parse)
{
    uint64_t byte = NEVER;

    if (!take_setting_value(parse.statement, "expect", parse_byte, &byte))
        return false;
    parse.command->value = byte == NEVER ? NO_VALUE : (int)byte;
    return take_address(parse);
}

static bool parse_write(struct parse parse)
{
    uint64_t byte;

    if (!take_address(parse) || !take_value(parse.statement, "value", parse_byte, &byte))
        return false;
    parse.command->value = (int)byte;
    return true;
}

static bool parse_touch(struct parse parse)
{
    int op;

    if (!take_setting_value(parse.statement, "times", parse_times, &parse.command->times) ||
        !take_range(parse) || !take_choice(parse.statement, "access", "r w x", &op))
        return false;
    parse.command->op = (enum access)op;
    return true;
}

static bool parse_resident(struct parse parse)
{
    struct given_page *given = &parse.command->given;
    uint64_t frame = NEVER;

    given->accessed = take_flag(parse.statement, "accessed");
    given->dirty = take_flag(parse.statement, "dirty");
    given->in_tlb = take_flag(parse.statement, "tlb");
    if (!take_setting_value(parse.statement, "frame", parse_frame, &frame) || !take_address(parse))
        return false;
    given->frame = (frame_t)frame;
    return frame != NEVER ||
           lines_fail(parse.statement->lines, parse.statement->error,
                      "frame= is missing; the form is: %s", parse.statement->usage);
}

static bool parse_trace(struct parse parse)
{
    parse.names->format = take_setting(parse.statement, "format");
    parse.names->radix = take_setting(parse.statement, "radix");
    parse.names->trace_file = take_word(parse.statement, "file");
    return parse.names->trace_file != NULL;
}

static bool take_program(struct parse parse)
{
    parse.names->program = take_word(parse.statement, "program");
    return parse.names->program != NULL;
}

static bool take_time(struct parse parse)
{
    return take_value(parse.statement, "time", parse_time, &parse.command->time);
}

static bool parse_io(struct parse parse)
{
    return take_time(parse) && (!has_more_words(parse.statement) || take_range(parse));
}

static const struct syntax syntaxes[] = {
    {"mmap", COMMAND_MMAP, 0, "mmap ADDR SIZE r|rw|rx|rwx|none [file=PATH] [shared] [huge]",
     parse_mmap},
    {"munmap", COMMAND_MUNMAP, 0, "munmap ADDR SIZE", take_range},
    {"mprotect", COMMAND_MPROTECT, 0, "mprotect ADDR SIZE r|rw|rx|rwx|none", take_protection},
    {"brk", COMMAND_BRK, 0, "brk SIZE", parse_brk},
    {"madvise", COMMAND_MADVISE, 0, "madvise ADDR SIZE willneed|dontneed|sequential|random|normal",
     parse_madvise},
    {"resident", COMMAND_RESIDENT, 0, "resident ADDR frame=N [accessed] [dirty] [tlb]",
     parse_resident},
    {"read", COMMAND_ACCESS, ACCESS_LOAD, "read ADDR [expect=BYTE]", parse_read},
    {"write", COMMAND_ACCESS, ACCESS_STORE, "write ADDR BYTE", parse_write},
    {"fetch", COMMAND_ACCESS, ACCESS_FETCH, "fetch ADDR", take_address},
    {"touch", COMMAND_TOUCH, 0, "touch ADDR SIZE r|w|x [times=N]", parse_touch},
    {"trace", COMMAND_TRACE, 0, "trace FILE [format=NAME] [radix=hex|decimal]", parse_trace},
    {"fork", COMMAND_FORK, 0, "fork PROGRAM", take_program},
    {"exec", COMMAND_EXEC, 0, "exec PROGRAM", take_program},
    {"wait", COMMAND_WAIT, 0, "wait", NULL},
    {"exit", COMMAND_EXIT, 0, "exit", NULL},
    {"compute", COMMAND_COMPUTE, 0, "compute TIME", take_time},
    {"io", COMMAND_IO, 0, "io TIME [ADDR SIZE]", parse_io},
    {"pmap", COMMAND_PMAP, 0, "pmap", NULL},
    {"meminfo", COMMAND_MEMINFO, 0, "meminfo", NULL},
    {"vmstat", COMMAND_VMSTAT, 0, "vmstat", NULL},
};

static const struct syntax *find_syntax(struct word word)
{
    for (size_t i = 0; i < COUNT_OF(syntaxes); i++) {
        if (same_word(word, word_of(syntaxes[i].name)))
            return &syntaxes[i];
    }
    return NULL;
}

bool is_command(struct word word)
{
    return find_syntax(word) != NULL;
}

const char *command_name(const struct command *command)
{
    const struct syntax *syntax = syntaxes;

    while (syntax->kind != command->kind ||
           (syntax->kind == COMMAND_ACCESS && syntax->op != command->op))
        syntax++;
    return syntax->name;
}

static bool fail_unknown(const struct statement *statement)
{
    char names[COUNT_OF(syntaxes) * sizeof ", mprotect"], *end = names;

    for (size_t i = 0; i < COUNT_OF(syntaxes); i++)
        end = stpcpy(stpcpy(end, ", "), syntaxes[i].name);
    return lines_fail(statement->lines, statement->error,
                      "%s is not a command; the commands are process, program%s",
                      quote_text(statement->words[0]).text, names);
}

bool parse_command(struct statement *statement, struct command *command,
                   struct command_names *names)
{
    const struct syntax *syntax = find_syntax(word_of(statement->words[0]));

    if (!syntax)
        return fail_unknown(statement);
    *command = (struct command){
        .kind = syntax->kind,
        .line = (unsigned)lines_number(statement->lines),
        .op = syntax->op,
        .value = NO_VALUE,
        .times = 1,
    };
    *names = (struct command_names){0};
    statement->usage = syntax->usage;
    return (!syntax->parse || syntax->parse((struct parse){statement, command, names})) &&
           statement_end(statement);
}

bool is_body_heading(struct word word)
{
    return word_is_in(word, "process program");
}

bool parse_body_heading(struct statement *statement, struct program *program)
{
    uint64_t priority = 0, base = NEVER;

    *program = (struct program){
        .line = (unsigned)lines_number(statement->lines),
        .starts_itself = strcasecmp(statement->words[0], "process") == 0,
    };
    statement->usage = program->starts_itself
                           ? "process NAME [priority=N] [at=TIME] [size=SIZE] [base=ADDR]"
                           : "program NAME";
    if (program->starts_itself &&
        !(take_setting_value(statement, "priority", parse_priority, &priority) &&
          take_setting_value(statement, "at", parse_time, &program->start) &&
          take_setting_value(statement, "size", parse_length, &program->size) &&
          take_setting_value(statement, "base", parse_base, &base)))
        return false;
    program->priority = (unsigned)priority;
    program->has_base = base != NEVER;
    program->base = program->has_base ? base : 0;
    program->name = take_word(statement, "name");
    return program->name && statement_end(statement);
}
