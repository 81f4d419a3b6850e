/* mmulab boot: load a kernel, run it on the hart, and report. */
#include "sim/cli/commands.h"

#include "sim/boot/board.h"
#include "sim/boot/console/terminal.h"
#include "sim/cli/run_outputs.h"
#include "sim/host/foreign_code.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* A file opened in the place of a closed stream, the drive perhaps, would become the console. */
static void fill_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
    }
}

static bool read_options(const struct command_line *line, struct options *options,
                         struct error *error)
{
    if (!command_line_options(line, options, error))
        return false;
    if (line->program)
        return fail(error, "a boot takes no program after --; `mmulab-linux PROGRAM.c` runs one "
                           "under Linux, and --append gives a kernel its command line");
    if (line->file_count == 0)
        return fail(error, "nothing to boot; name a RISC-V ELF file or a Linux Image, or let "
                           "`mmulab-linux` build one");
    if (line->file_count > 1)
        return fail(error,
                    "%s: a boot takes one kernel; other files go with --initrd, --drive or --bios",
                    line->files[1]);
    options->boot.kernel = line->files[0];
    return true;
}

static void boot(struct board *board, struct run_outputs *outputs, const struct options *options)
{
    if (!run_outputs_attach(outputs, board_view(board),
                            (struct run_subject){.title = basename(options->boot.kernel)}))
        return;
    board_run(board, run_outputs_prose(outputs), run_outputs_progress(outputs), !options->json);
    if (run_outputs_finish(outputs))
        board_judge(board);
}

void command_boot(const struct command_line *line, struct error *error)
{
    struct options options;
    struct run_outputs *outputs = NULL;
    struct board *board = NULL;

    fill_closed_streams();
    if (read_options(line, &options, error))
        outputs = run_outputs_open(line, &options, NULL, error);
    if (outputs)
        board = board_create(&options.boot, &options.config, &options.engine, error);
    if (board)
        boot(board, outputs, &options);
    run_outputs_destroy(outputs);
    board_destroy(board);

    /* The results are out. A script that started this run must still learn of the Ctrl-C. */
    if (terminal_interrupted() && !failed(error) && stdout_finish(error))
        raise(SIGINT);
}
