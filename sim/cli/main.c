#include "sim/cli/commands.h"
#include "sim/cli/help.h"
#include "sim/host/foreign_code.h"
#include "sim/host/progress.h"
#include "sim/options/word_lists.h"

#include <signal.h>

static void print_version(FILE *out)
{
    fputs("mmulab " MMULAB_VERSION "\n", out);
}

/* The words that only print something. */
static bool print_text(const char *word)
{
    static const struct {
        const char *words;
        void (*print)(FILE *out);
    } texts[] = {
        {"--help -h help", help_print_overview},
        {"--version -V version", print_version},
        {"manual", manual_print},
        {"option-tables", manual_print_tables},
        {"completion", completion_print},
    };

    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        if (word_is_in(word_of(word), texts[i].words)) {
            texts[i].print(stdout);
            return true;
        }
    }
    return false;
}

static void execute(enum subcommand subcommand, int argc, char **argv, struct error *error)
{
    static void (*const commands[SUBCOMMAND_COUNT])(const struct command_line *, struct error *) = {
        [SUBCOMMAND_RUN] = command_run,       [SUBCOMMAND_SWEEP] = command_sweep,
        [SUBCOMMAND_BOOT] = command_boot,     [SUBCOMMAND_CHECK] = command_check,
        [SUBCOMMAND_VERIFY] = command_verify, [SUBCOMMAND_SYNTH] = command_synth,
    };
    struct command_line line;

    if (command_line_parse(&line, subcommand, argc, argv, error)) {
        if (line.help)
            help_print_subcommand(stdout, subcommand);
        else
            commands[subcommand](&line, error);
    }
    command_line_free(&line);
}

static void dispatch(int argc, char **argv, struct error *error)
{
    struct nearest nearest = nearest_to(argv[1]);

    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++) {
        if (strcmp(argv[1], subcommand_info(each)->name) == 0) {
            execute(each, argc, argv, error);
            return;
        }
        nearest_consider(&nearest, subcommand_info(each)->name);
    }
    if (print_text(argv[1]))
        return;
    if (nearest.word)
        fail(error, "unknown command '%.100s'; did you mean `mmulab %s`?", argv[1], nearest.word);
    else
        fail(error,
             "unknown command '%.100s'; the first word is run, sweep, boot, check, verify or "
             "synth, and `mmulab --help` describes them",
             argv[1]);
}

/* Past a file-size limit, a write then fails and is reported. A handler, unlike SIG_IGN, is not
 * passed on to a traced program. */
static void survive(int number)
{
    (void)number;
}

int main(int argc, char **argv)
{
    struct error error = {0};

    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = survive}, NULL);
    if (argc < 2)
        fail(&error, "no command; try `mmulab run --refs \"1 2 3 1\"` or `mmulab --help`");
    else
        dispatch(argc, argv, &error);

    stdout_finish(&error);
    if (error.message[0])
        notice("%s", error.message);
    return (int)error.status;
}
