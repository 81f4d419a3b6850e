#include "tests/boot/guest.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

/* It repeats each byte until a full stop, and fails at a Ctrl-C. */
#define ECHO_GUEST                                                                                 \
    "1: read a0; sb a0, 0(t0); li a1, 3; beq a0, a1, 2f; li a1, '.'; bne a0, a1, 1b; pass; 2: "    \
    "fail 3"

/* It sleeps until the UART interrupts through the PLIC. */
#define SLEEPER                                                                                    \
    "li a0, 0xc000000; li a1, 1; sw a1, 40(a0); li a0, 0xc002000; li a1, 1 << 10; sw a1, 0(a0);"   \
    "li a0, UART; li a1, 1; sb a1, 1(a0); li a1, 1 << 11; csrw mie, a1; wfi;" ECHO_GUEST

Test(boot_console, input_gives_the_same_run_from_a_file_and_from_a_slow_pipe)
{
    const char *kernel = guest(SLEEPER);
    const struct run *file = run_launch((struct launch){
        .arguments = BOOT("--json", kernel), .input_file = scratch_file("in", "one\ntwo.")});
    const struct run *slow = run_program(
        "sh", "-c",
        "(printf on; sleep 0.2; printf 'e\\ntwo.') | \"$MMULAB\" boot --engine model --json \"$0\"",
        kernel);

    assert_status(file, 0);
    cr_assert_str_eq(file->err, "one\ntwo.");
    cr_assert_str_eq(slow->out, file->out);
}

Test(boot_console, a_guest_that_sleeps_for_input_that_has_ended_is_stuck)
{
    const struct run *run = boot(guest(SLEEPER));

    assert_status(run, 1);
    assert_contains(run->err, "the guest is stuck");
}

Test(boot_console, the_report_follows_the_output_on_a_line_of_its_own)
{
    assert_contains(boot(guest("print \"hello\"; pass"))->out, "hello\n\nGuest ");
}

Test(boot_console, the_drive_never_takes_the_place_of_a_closed_stream)
{
    const char *drive = scratch_file("drive", "a.");
    const char *script = "\"$MMULAB\" boot --engine model --limit 999 --write-drive --drive \"$@\"";

    assert_contains(
        run_program("sh", "-c", text_of("%s <&-", script), "sh", drive, guest(ECHO_GUEST))->out,
        "ended: limit");
    run_program("sh", "-c", text_of("%s >&-", script), "sh", drive, guest("print \"x\\n\"; pass"));
    cr_assert_str_eq(read_file(drive, NULL), "a.");
}

static int keyboard, terminal;

static tcflag_t modes(void)
{
    struct termios settings;

    cr_assert(tcgetattr(terminal, &settings) == 0);
    return settings.c_lflag & (ICANON | ECHO);
}

static void await_modes(tcflag_t wanted)
{
    for (int tries = 0; modes() != wanted; tries++) {
        cr_assert_lt(tries, 12000, "the terminal's modes never changed");
        usleep(10000);
    }
}

static struct run *start_on_terminal(const char *kernel)
{
    if (!keyboard) {
        keyboard = posix_openpt(O_RDWR | O_NOCTTY);
        cr_assert(keyboard > 0 && grantpt(keyboard) == 0 && unlockpt(keyboard) == 0);
        terminal = open(ptsname(keyboard), O_RDWR | O_NOCTTY);
    }

    struct run *run = run_start((struct launch){
        .arguments = BOOT("--json", "--timeline", scratch_path("timeline.csv"), kernel),
        .input_file = ptsname(keyboard)});

    await_modes(0);
    return run;
}

Test(boot_console, keys_reach_the_guest_at_once_and_the_terminal_is_restored)
{
    struct run *run = start_on_terminal(guest(SLEEPER));

    cr_assert(write(keyboard, "a\r\35", 3) == 3);
    assert_contains(run_wait(run)->err, "a\r\3");
    assert_status(run, 1);
    cr_assert_eq(modes(), ICANON | ECHO);
}

Test(boot_console, a_fatal_signal_restores_the_terminal_and_leaves_no_file)
{
    static const int signals[] = {SIGTERM, SIGHUP, SIGPIPE, SIGUSR1};
    const char *kernel = guest(SLEEPER);

    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct run *run = start_on_terminal(kernel);

        kill(run->pid, signals[i]);
        assert_status(run_wait(run), 128 + signals[i]);
        cr_assert_eq(modes(), ICANON | ECHO);
        cr_assert_not(file_exists(scratch_path("timeline.csv")));
    }
}

Test(boot_console, an_interrupt_ends_a_busy_or_a_sleeping_guest_with_its_results)
{
    const char *kernels[] = {guest("1: addi a0, a0, 1; j 1b"), guest(SLEEPER)};

    for (size_t i = 0; i < 2; i++) {
        struct run *run = start_on_terminal(kernels[i]);

        kill(run->pid, SIGINT);
        assert_status(run_wait(run), 128 + SIGINT);
        cr_assert_str_eq(result_text(run, "ended"), "interrupted");
        cr_assert_eq(modes(), ICANON | ECHO);
    }
}

Test(boot_console, an_interrupt_gives_the_results_when_the_input_is_no_terminal)
{
    const char *script = "mkfifo \"$1\"; (read -r _; kill -INT $$; cat) <\"$1\" & "
                         "exec \"$MMULAB\" boot --engine model --json \"$0\" 2>\"$1\"";
    const struct run *run =
        run_program("sh", "-c", script, guest("print \"go\\n\"; 1: j 1b"), scratch_path("console"));

    assert_status(run, 128 + SIGINT);
    cr_assert_str_eq(result_text(run, "ended"), "interrupted");
}
