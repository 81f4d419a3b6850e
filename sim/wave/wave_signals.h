/* The signals of a waveform: where each value is, and what was last written for it. */
#pragma once

#include "sim/wave/vcd.h"

/* What is written for a value. */
enum spelling {
    AS_IT_IS,
    BY_NAME,       /* bits, as one of `names` */
    WITHOUT_PAINT, /* a text, less its colour */
    AS_PAINT,      /* a text and its colour, as a bus of ASCII codes */
};

struct wave_signal {
    char *name; /* scopes separated by dots */
    enum signal_kind kind;
    unsigned width;    /* in bits; 0 for a text or a real */
    const void *value; /* little-endian bits, a pointer to a text, or a double */

    enum spelling spelling;
    const char *const *names;
    size_t name_count;

    void *written; /* a copy of the last value */
    size_t written_size;
    unsigned used_bits; /* every bit above these has always been 0 */
    bool featured;
};

/* A zeroed one is empty. */
struct wave_signals {
    struct wave_signal *all;
    size_t count, capacity;
};

/* Copies the name. Bits that are listed in waves/names.def also get a text, called NAME_name. */
void wave_signals_add(struct wave_signals *signals, const char *name, enum signal_kind kind,
                      unsigned width, const void *value);
/* Adds the plain text, and a bus called paint.NAME that GTKWave shows in colour. */
void wave_signals_add_painted(struct wave_signals *signals, const char *name,
                              const char *const *text);
struct wave_signal *wave_signals_find(const struct wave_signals *signals, const char *name);

/* The present value of a text, and of up to 64 bits. */
const char *wave_signal_text(const struct wave_signal *signal);
uint64_t wave_signal_number(const struct wave_signal *signal);

/* Sorts them by name and declares them, numbered in that order after any that came before. */
void wave_signals_declare(struct wave_signals *signals, struct vcd *vcd);
/* Writes those that have changed. `first` is the number of the first. */
void wave_signals_sample(struct wave_signals *signals, struct vcd *vcd, size_t first);

void wave_signals_clear(struct wave_signals *signals);
