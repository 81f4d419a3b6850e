#include "sim/plugin/pager/guard.h"

#include "model/types.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/time.h>

#define TICKS_A_SECOND 4

static const int watched[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGVTALRM};

/* A signal handler can be given nothing in any other way. */
static struct sigaction former_actions[COUNT_OF(watched)];
static stack_t former_stack;
static sigjmp_buf way_out;
static volatile sig_atomic_t stopped_by, ticks;
static _Thread_local volatile sig_atomic_t is_users_turn;

static void restore_actions(void)
{
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        sigaction(watched[i], &former_actions[i], NULL);
}

static void on_signal(int number)
{
    if (number == SIGVTALRM && (!is_users_turn || ++ticks <= GUARD_SECONDS * TICKS_A_SECOND))
        return;
    if (is_users_turn) {
        stopped_by = number;
        siglongjmp(way_out, 1);
    }
    restore_actions();
    raise(number);
}

static void set_timer(suseconds_t microseconds)
{
    struct timeval period = {.tv_usec = microseconds};

    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
}

void guard_begin(void)
{
    /* Endless recursion leaves no room for a handler on the usual stack. */
    static char stack[1 << 16];
    struct sigaction action = {.sa_handler = on_signal,
                               .sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART};

    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, &former_stack);
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        sigaction(watched[i], &action, &former_actions[i]);
    set_timer(1000000 / TICKS_A_SECOND);
}

void guard_end(void)
{
    set_timer(0);
    restore_actions();
    sigaltstack(&former_stack, NULL);
}

void guard_set_users_turn(bool users_turn)
{
    ticks = 0;
    is_users_turn = users_turn;
}

int guard_run(void (*function)(void *context), void *context)
{
    stopped_by = 0;
    if (sigsetjmp(way_out, 0) == 0) {
        guard_set_users_turn(true);
        function(context);
    }
    guard_set_users_turn(false);
    return stopped_by;
}

void guard_escape(void)
{
    siglongjmp(way_out, 1);
}
