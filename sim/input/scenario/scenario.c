#include "sim/input/scenario/scenario.h"

#include "model/base/allocate.h"
#include "sim/input/forms/trace_layout.h"
#include "sim/input/scenario/syntax.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_PROGRAMS (4 * MAX_PROCESSES)

/* A fork or exec, whose program may be defined further down. */
struct call {
    struct program *caller;
    size_t command;
    char *name;
};

struct parser {
    struct scenario *scenario;
    const struct trace_options *options;
    struct lines *lines;
    struct error *error;
    struct program *body; /* NULL above the first one */
    size_t command_capacity;
    struct call *calls;
    size_t call_count, call_capacity;
    struct error title; /* what is wrong with the latest title, if it was meant as a command */
};

static struct program *find_program(const struct scenario *scenario, const char *name)
{
    for (size_t i = 0; i < scenario->program_count; i++) {
        if (strcasecmp(scenario->programs[i]->name, name) == 0)
            return scenario->programs[i];
    }
    return NULL;
}

static bool start_body(struct parser *parser, const struct program *heading)
{
    struct scenario *scenario = parser->scenario;
    const struct program *earlier = find_program(scenario, heading->name);

    if (earlier)
        return lines_fail(parser->lines, parser->error,
                          "%s is already defined on line %u; choose another name",
                          quote_text(heading->name).text, earlier->line);
    if (scenario->program_count == (size_t)MAX_PROGRAMS)
        return lines_fail(parser->lines, parser->error,
                          "too many bodies; the limit is %u processes", MAX_PROCESSES);
    parser->body = allocate(1, sizeof *parser->body);
    *parser->body = *heading;
    parser->body->name = copy_text(heading->name);
    parser->body->file = scenario->name;
    parser->command_capacity = 0;
    scenario->programs = make_room(scenario->programs, scenario->program_count,
                                   &scenario->program_capacity, sizeof(struct program *));
    scenario->programs[scenario->program_count++] = parser->body;
    return true;
}

static char *path_beside(const struct scenario *scenario, const char *path)
{
    const char *slash = strrchr(scenario->name, '/');

    if (*path == '/' || (!slash && strcmp(path, "-") != 0))
        return copy_text(path);
    return slash ? format_text("%.*s/%s", (int)(slash - scenario->name), scenario->name, path)
                 : copy_text("./-");
}

/* Without O_NONBLOCK, opening a named pipe would wait for ever. */
static bool check_readable(struct parser *parser, const char *path)
{
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct stat status;

    if (file < 0)
        return lines_fail(parser->lines, parser->error,
                          "cannot open %s: %s; paths are relative to the scenario", path,
                          strerror(errno));

    bool regular = fstat(file, &status) == 0 && S_ISREG(status.st_mode);

    close(file);
    return regular || lines_fail(parser->lines, parser->error, "%s is not an ordinary file", path);
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static struct input_trace *open_trace(struct parser *parser, const struct replayed_trace *replayed)
{
    struct trace_options options = *parser->options;
    struct input_trace *trace = NULL;
    struct error error = {0};
    struct source *source;

    if (replayed->format || (options.format && word_is_in(word_of(options.format), "scenario")))
        options.format = replayed->format;
    if (replayed->radix)
        options.radix = replayed->radix;
    if (check_readable(parser, replayed->path) &&
        (source = source_open(replayed->path, true, &error)))
        trace = trace_from_source(source, &options, &error);
    if (failed(&error))
        lines_fail(parser->lines, parser->error, "%s", error.message);
    return trace;
}

static struct input_trace *find_trace(struct parser *parser, const struct command_names *names)
{
    struct scenario *scenario = parser->scenario;
    char *path = path_beside(scenario, names->trace_file);

    for (size_t i = 0; i < scenario->trace_count; i++) {
        const struct replayed_trace *known = &scenario->traces[i];

        if (same_text(known->path, path) && same_text(known->format, names->format) &&
            same_text(known->radix, names->radix)) {
            free(path);
            return known->trace;
        }
    }
    scenario->traces = make_room(scenario->traces, scenario->trace_count, &scenario->trace_capacity,
                                 sizeof *scenario->traces);

    struct replayed_trace *replayed = &scenario->traces[scenario->trace_count++];

    *replayed = (struct replayed_trace){
        .path = path,
        .format = names->format ? copy_text(names->format) : NULL,
        .radix = names->radix ? copy_text(names->radix) : NULL,
    };
    return replayed->trace = open_trace(parser, replayed);
}

static bool add_command(struct parser *parser, const struct command *parsed,
                        const struct command_names *names)
{
    struct program *body = parser->body;

    body->commands = make_room(body->commands, body->command_count, &parser->command_capacity,
                               sizeof *body->commands);

    struct command *command = &body->commands[body->command_count++];

    *command = *parsed;
    if (names->program) {
        parser->calls = make_room(parser->calls, parser->call_count, &parser->call_capacity,
                                  sizeof *parser->calls);
        parser->calls[parser->call_count++] =
            (struct call){body, body->command_count - 1, copy_text(names->program)};
    }
    if (names->trace_file) {
        struct input_trace *trace = find_trace(parser, names);

        command->trace = trace ? &trace->trace : NULL;
    }
    if (names->mapped_file) {
        command->path = path_beside(parser->scenario, names->mapped_file);
        check_readable(parser, command->path);
    }
    return !failed(parser->error);
}

static bool read_statement(struct parser *parser, char *line, struct error *error)
{
    struct statement statement = {.lines = parser->lines, .error = error};
    struct command_names names;
    struct command command;
    struct program heading;

    if (!statement_split(&statement, line))
        return false;
    if (statement.count == 0 || strncmp(statement.words[0], "```", 3) == 0)
        return true;
    if (is_body_heading(word_of(statement.words[0])))
        return parse_body_heading(&statement, &heading) && start_body(parser, &heading);
    if (!parse_command(&statement, &command, &names))
        return false;
    if (!parser->body)
        return lines_fail(parser->lines, error,
                          "%s is outside any process; put a line such as 'process main' above it",
                          command_name(&command));
    return add_command(parser, &command, &names);
}

/* A title may start with a command's name, as in "Fork example" or "fork and wait". */
static bool may_be_title(const char *line, const struct fields *words)
{
    struct word first = field_at(words, 0), second = field_at(words, 1);

    if (!is_command(first) && !is_body_heading(first))
        return true;
    if (!isalpha((unsigned char)*second.text) || strchr(line, '='))
        return false;
    return words->count > 2 ||
           (isupper((unsigned char)first.text[0]) && islower((unsigned char)first.text[1]));
}

/* Above the first body a line that makes no sense is a title, unless a command comes next:
 * then it was a mistyped heading. */
static bool read_preamble_line(struct parser *parser, char *line)
{
    struct error problem = {0};
    struct fields words;

    split_fields(line, 0, &words);

    bool may_pass = may_be_title(line, &words);
    bool blame_title = failed(&parser->title) && is_command(field_at(&words, 0));

    if (read_statement(parser, line, &problem))
        return true;
    if (!may_pass)
        return fail(parser->error, "%s", blame_title ? parser->title.message : problem.message);
    parser->title = problem;
    count_other_line(&parser->scenario->titles, lines_number(parser->lines));
    return true;
}

static bool resolve_calls(struct parser *parser)
{
    for (size_t i = 0; i < parser->call_count; i++) {
        const struct call *call = &parser->calls[i];
        struct command *command = &call->caller->commands[call->command];

        command->program = find_program(parser->scenario, call->name);
        if (!command->program)
            return fail(parser->error,
                        "%s:%u: there is no program %s in this file; define it with a program line",
                        parser->scenario->name, command->line, quote_text(call->name).text);
    }
    return true;
}

static bool check_some_process_starts(struct parser *parser)
{
    const struct scenario *scenario = parser->scenario;

    for (size_t i = 0; i < scenario->program_count; i++) {
        if (scenario->programs[i]->starts_itself)
            return true;
    }
    if (scenario->program_count == 0 && failed(&parser->title))
        return fail(parser->error, "%s", parser->title.message);
    return fail(
        parser->error,
        "%s:%u: there is no process, so nothing would run; add a line such as 'process main'",
        scenario->name, scenario->program_count ? scenario->programs[0]->line : 1);
}

struct scenario *scenario_read(struct source *source, const struct trace_options *options,
                               struct error *error)
{
    struct scenario *scenario = allocate(1, sizeof *scenario);
    struct parser parser = {scenario, options, lines_from(source, error), .error = error};

    scenario->name = copy_text(source_name(source));
    for (char *line; !failed(error) && (line = lines_next(parser.lines, error));) {
        if (parser.body)
            read_statement(&parser, line, error);
        else
            read_preamble_line(&parser, line);
    }
    if (!failed(error) && resolve_calls(&parser))
        check_some_process_starts(&parser);
    lines_close(parser.lines);
    for (size_t i = 0; i < parser.call_count; i++)
        free(parser.calls[i].name);
    free(parser.calls);
    if (!failed(error))
        return scenario;
    scenario_destroy(scenario);
    return NULL;
}

void scenario_destroy(struct scenario *scenario)
{
    for (size_t i = 0; i < scenario->program_count; i++) {
        struct program *program = scenario->programs[i];

        for (size_t j = 0; j < program->command_count; j++)
            free((char *)program->commands[j].path);
        free(program->commands);
        free((char *)program->name);
        free(program);
    }
    for (size_t i = 0; i < scenario->trace_count; i++) {
        struct replayed_trace *replayed = &scenario->traces[i];

        if (replayed->trace)
            replayed->trace->trace.destroy(&replayed->trace->trace);
        free(replayed->path);
        free(replayed->format);
        free(replayed->radix);
    }
    free(scenario->programs);
    free(scenario->traces);
    free(scenario->name);
    free(scenario);
}
