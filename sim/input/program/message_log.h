/* The tracer's messages, as they come or, for a later pass, from a copy in a temporary file. */
#pragma once

#include "model/base/map.h"
#include "sim/input/program/valgrind.h"
#include "tracer/messages.h"

struct message_log {
    const char *name;
    struct valgrind *valgrind;
    int copy;            /* -1 if there is to be only one pass */
    uint64_t length;     /* of all that has come, as the copy has it */
    struct map children; /* by pid: those that have started and not ended */
};

/* Waits for the first message, and fails if none comes. Close the log even then. */
bool message_log_open(struct message_log *log, struct valgrind *valgrind, const char *name,
                      bool many_passes, struct error *error);
/* Stops the program and its children, if they still run. */
void message_log_close(struct message_log *log);

/* Reads the message at a place, which starts at 0, and moves that on. Returns its size, or 0 at
 * the end and on an error. */
size_t message_log_read(struct message_log *log, uint64_t *place, union message *message,
                        struct error *error);
