/* What the two file formats, VCD and FST, have in common. */
#pragma once

#include "model/base/error.h"
#include "model/types.h"

#include <stdio.h>

enum signal_kind { SIGNAL_BITS, SIGNAL_TEXT, SIGNAL_REAL };

/* Signals are declared scope by scope, and numbered from 0 in that order. Then come the changes,
 * in order of time. */
struct wave_writer {
    void (*enter_scope)(struct wave_writer *writer, const char *name);
    void (*leave_scope)(struct wave_writer *writer);
    void (*declare)(struct wave_writer *writer, const char *name, enum signal_kind kind,
                    unsigned width);

    void (*advance)(struct wave_writer *writer, uint64_t time);
    /* One of 0, 1 and z for each bit, the highest first. */
    void (*set_bits)(struct wave_writer *writer, size_t signal, const char *bits);
    void (*set_text)(struct wave_writer *writer, size_t signal, const char *text);
    void (*set_real)(struct wave_writer *writer, size_t signal, double value);

    /* Completes the file and frees the writer. Errors in writing to the FILE stay in the FILE;
     * false means that a temporary file failed. */
    bool (*close)(struct wave_writer *writer);
};

/* `unit` is the unit of time, as in "1ns". The FST writer is NULL, with errno set, if it cannot
 * make its temporary files. */
struct wave_writer *vcd_writer_create(FILE *file, const char *unit);
struct wave_writer *fst_writer_create(FILE *file, const char *unit);
