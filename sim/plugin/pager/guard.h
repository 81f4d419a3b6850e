/* Runs a user's function, and comes back even if that crashes or never ends. */
#pragma once

#include <stdbool.h>

/* Of processor time, with no call to mmulab. */
#define GUARD_SECONDS 2

/* Takes over the signals until guard_end. There can be one guard at a time. */
void guard_begin(void);
void guard_end(void);

/* 0 if the function returned or escaped. Otherwise the signal that stopped it, which for an endless
 * loop is SIGVTALRM. */
int guard_run(void (*function)(void *context), void *context);

/* Whose code runs now, within guard_run. A crash of mmulab's own is not blamed on the user. */
void guard_set_users_turn(bool users_turn);
/* Returns from guard_run at once. */
_Noreturn void guard_escape(void);
