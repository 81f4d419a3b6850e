#include "sim/host/progress.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <unistd.h>

/* What reaches standard error from a job that has already lasted `seconds`. */
static const char *shown(int writer, int reader, double seconds)
{
    int saved = dup(STDERR_FILENO);
    struct progress progress;
    char text[64] = "";

    dup2(writer, STDERR_FILENO);
    progress_start(&progress);
    progress.next -= seconds;
    progress_show(&progress, "%d%%", 50);
    progress_clear(&progress);
    fputc('$', stderr);
    fflush(stderr);
    dup2(saved, STDERR_FILENO);
    for (size_t length = 0; !strchr(text, '$'); length++)
        cr_assert_eq(read(reader, text + length, 1), 1);
    return text_of("%s", text);
}

Test(host_progress, shows_on_a_terminal_once_a_job_is_long_and_then_erases_itself)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);

    cr_assert(master >= 0 && unlockpt(master) == 0);
    int terminal = open(ptsname(master), O_WRONLY | O_NOCTTY);
    cr_assert_str_eq(shown(terminal, master, -1000), "$");
    cr_assert_str_eq(shown(terminal, master, 2), "\r\033[K50%\r\033[K$");
}

Test(host_progress, never_reaches_a_pipe)
{
    int ends[2];

    cr_assert_eq(pipe(ends), 0);
    cr_assert_str_eq(shown(ends[1], ends[0], 2), "$");
}
