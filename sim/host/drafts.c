#include "sim/host/drafts.h"

#include "model/types.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MAX_DRAFTS = 256 };

/* A signal handler has no argument to carry these, so they are the program's only global state. */
static const char *_Atomic drafts[MAX_DRAFTS];
static _Atomic pid_t owner;

static void remove_drafts_and_die(int number)
{
    /* A child between fork and exec has the handler too, but the drafts are not its own. */
    for (size_t i = 0; i < MAX_DRAFTS && getpid() == owner; i++) {
        const char *path = drafts[i];

        if (path)
            unlink(path);
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* Signals that are ignored, as under nohup, or that have a handler are left as they are. */
static void catch_fatal_signals(void)
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGPIPE,
                                SIGALRM, SIGXCPU, SIGABRT, SIGSEGV, SIGBUS};

    for (size_t i = 0; i < COUNT_OF(fatal); i++) {
        struct sigaction action;

        if (sigaction(fatal[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = remove_drafts_and_die;
            sigaction(fatal[i], &action, NULL);
        }
    }
}

static void replace(const char *old, const char *new)
{
    for (size_t i = 0; i < MAX_DRAFTS; i++) {
        const char *expected = old;

        if (atomic_compare_exchange_strong(&drafts[i], &expected, new))
            return;
    }
}

void draft_hold(const char *path)
{
    owner = getpid();
    catch_fatal_signals();
    replace(NULL, path);
}

void draft_release(const char *path)
{
    replace(path, NULL);
}
