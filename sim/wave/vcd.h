/* Writes a Value Change Dump (IEEE 1364), with GTKWave's extension for text. Errors in writing
 * stay in the FILE. */
#pragma once

#include "model/types.h"

#include <stdio.h>

enum signal_kind { SIGNAL_BITS, SIGNAL_TEXT, SIGNAL_REAL };

struct vcd {
    FILE *file;
    size_t declared;
    bool started;
};

/* `unit` is the unit of time, as in "1ns". */
struct vcd vcd_start(FILE *file, const char *unit);

/* Signals are declared scope by scope, and numbered from 0 in that order. */
void vcd_enter_scope(struct vcd *vcd, const char *name);
void vcd_leave_scope(struct vcd *vcd);
void vcd_declare(struct vcd *vcd, const char *name, enum signal_kind kind, unsigned width);

/* Then come the changes, in order of time. */
void vcd_advance(struct vcd *vcd, uint64_t time);
/* One of 0, 1 and z for each bit, the highest first. */
void vcd_set_bits(struct vcd *vcd, size_t signal, const char *bits);
void vcd_set_text(struct vcd *vcd, size_t signal, const char *text);
void vcd_set_real(struct vcd *vcd, size_t signal, double value);
