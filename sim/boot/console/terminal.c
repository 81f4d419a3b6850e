#include "sim/boot/console/terminal.h"

#include "model/types.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

static const int caught[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGILL,  SIGTRAP,   SIGABRT, SIGBUS,
                             SIGFPE,  SIGUSR1, SIGSEGV, SIGUSR2, SIGPIPE,   SIGALRM, SIGTERM,
                             SIGXCPU, SIGSYS,  SIGPROF, SIGTSTP, SIGVTALRM, SIGCONT};

/* A signal handler has no argument to carry these. */
static struct sigaction earlier[COUNT_OF(caught)];
static struct termios usual;
static pid_t owner; /* 0 unless the terminal is taken */
static volatile sig_atomic_t raw, interrupted;

bool terminal_is_ours(void)
{
    pid_t foreground = tcgetpgrp(STDIN_FILENO);

    /* Only the controlling terminal has a foreground. */
    return foreground < 0 || foreground == getpgrp();
}

bool terminal_interrupted(void)
{
    return interrupted;
}

/* Output is left as it is, so that a bare newline still returns to the margin. */
static void make_raw(void)
{
    if (!terminal_is_ours() || (!raw && tcgetattr(STDIN_FILENO, &usual) != 0))
        return;

    struct termios modes = usual;

    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    modes.c_iflag &= ~(tcflag_t)(ICRNL | IXON);
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    raw = true;
    tcsetattr(STDIN_FILENO, TCSANOW, &modes);
}

static void make_usual(void)
{
    if (raw && getpid() == owner && terminal_is_ours())
        tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    raw = false;
}

/* Lets the signal do what it would have done. It returns only from a suspension. */
static void pass_on(int number)
{
    struct sigaction ours;
    size_t i = 0;

    while (caught[i] != number)
        i++;
    sigaction(number, &earlier[i], &ours);
    raise(number);
    sigaction(number, &ours, NULL);
}

static void on_signal(int number)
{
    int saved_errno = errno;

    if (number == SIGINT && !interrupted) {
        interrupted = true;
        return;
    }
    if (number != SIGCONT) {
        make_usual();
        pass_on(number);
    }
    make_raw();
    errno = saved_errno;
}

void terminal_take(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_NODEFER | SA_RESTART};

    owner = getpid();
    atexit(terminal_restore);
    for (size_t i = 0; i < COUNT_OF(caught); i++) {
        if (sigaction(caught[i], NULL, &earlier[i]) == 0 && earlier[i].sa_handler != SIG_IGN)
            sigaction(caught[i], &action, NULL);
    }
    make_raw();
}

void terminal_restore(void)
{
    if (!owner)
        return;
    make_usual();
    for (size_t i = 0; i < COUNT_OF(caught); i++)
        sigaction(caught[i], &earlier[i], NULL);
    owner = 0;
}
