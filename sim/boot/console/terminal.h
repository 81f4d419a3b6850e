/* Hands the keyboard to the guest, key by key and with no echo, and gives it back however the
 * program ends or is suspended. */
#pragma once

#include <stdbool.h>

/* If standard input is no terminal, it only listens for Ctrl-C. Call it after opening the outputs,
 * whose handlers of signals then run after the terminal's. */
void terminal_take(void);
void terminal_restore(void);

/* Whether keys can be read now. A job in the background has none. */
bool terminal_is_ours(void);
/* Whether Ctrl-C has been pressed. A second one ends the program. */
bool terminal_interrupted(void);
