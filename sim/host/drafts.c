#include "sim/host/drafts.h"

#include "model/base/allocate.h"
#include "model/types.h"
#include "sim/host/folders.h"
#include "sim/host/key.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_DRAFTS = 256 };

/* A draft's name says whose it is: the process, a serial number, and the computer. */
#define NAME_FORMAT  ".mmulab-%d-%u-%08" PRIx32
#define NAME_PATTERN ".mmulab-[0-9]*-[0-9]*"

/* Whether a run on another computer is alive cannot be asked, but none lasts this long. */
#define DAYS_UNTIL_ABANDONED 30

/* A signal handler has no argument to carry these, so they are the program's only global state. */
static const char *_Atomic drafts[MAX_DRAFTS];
static _Atomic pid_t owner;

static void remove_drafts(int (*remove_one)(const char *path))
{
    for (size_t i = 0; i < MAX_DRAFTS; i++) {
        const char *path = drafts[i];

        if (path)
            remove_one(path);
    }
}

static void remove_drafts_and_die(int number)
{
    /* A child between fork and exec has the handler too, but the drafts are not its own. */
    if (getpid() == owner) {
        remove_drafts(unlink);
        remove_drafts(rmdir);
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

/* Stands for all that a process number is relative to: the computer, and the container on it. */
static uint32_t this_computer(void)
{
    char host[256] = "", container[64] = "";
    uint64_t key = NEW_KEY;

    gethostname(host, sizeof host - 1);
    (void)!readlink("/proc/self/ns/pid", container, sizeof container - 1);
    key_add_text(&key, host);
    key_add_text(&key, container);
    return (uint32_t)(key >> 32);
}

char *draft_path(const char *folder, const char *extension)
{
    static atomic_uint serial;

    return format_text("%s/" NAME_FORMAT "%s", folder, (int)getpid(), serial++, this_computer(),
                       extension);
}

char *draft_folder(const char *parent)
{
    for (;;) {
        char *path = draft_path(parent, "");

        if (mkdir(path, 0700) == 0)
            return path;
        free(path);
        if (errno != EEXIST)
            return NULL;
    }
}

static bool is_abandoned(const char *name, double days)
{
    int process;
    unsigned serial;
    uint32_t computer;

    if (sscanf(name, NAME_FORMAT, &process, &serial, &computer) == 3 && computer == this_computer())
        return kill(process, 0) != 0 && errno == ESRCH;
    return days > DAYS_UNTIL_ABANDONED;
}

void drafts_clear_abandoned(const char *folder)
{
    remove_matching(folder, NAME_PATTERN, is_abandoned);
}
