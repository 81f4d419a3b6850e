/* mmulab boot: load a kernel, run it on the hart, and report. */
#include "sim/cli/commands.h"

void command_boot(const struct command_line *line, struct error *error)
{
    struct options options;

    if (command_line_options(line, &options, error))
        fail(error, "this build has no hart to boot a kernel on");
}
