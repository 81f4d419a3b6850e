/* A waveform, sampled once in each clock cycle, and the GTKWave layout that goes beside it.
 * The two files appear whole or not at all. */
#pragma once

#include "model/types.h"
#include "sim/host/output.h"
#include "sim/wave/probe.h"

struct wave_file;

/* The path ends in .vcd or .fst. `clock` is the period to draw. Returns NULL on a failure. */
struct wave_file *wave_file_open(const char *path, picoseconds_t clock, struct error *error);
/* The same, as two of a command's outputs. They are put in place when those are committed. */
struct wave_file *wave_file_open_among(struct outputs *outputs, const char *path,
                                       picoseconds_t clock, struct error *error);

/* Signals are added before the first cycle, in any order. Names are copied; values are read in
 * every cycle. The file draws `clk` itself, and spells out the states in waves/names.def. */
void wave_file_add_probes(struct wave_file *file, const struct probe *probes, size_t count);
void wave_file_add_text(struct wave_file *file, const char *name, const char *const *text);
/* A text that starts with one of the colours of wave_label.h. */
void wave_file_add_painted(struct wave_file *file, const char *name, const char *const *text);
void wave_file_add_real(struct wave_file *file, const char *name, const double *value);

/* Puts a signal at the top of the layout, above those in waves/layout.def. */
void wave_file_feature(struct wave_file *file, const char *name);

/* Records one cycle with the signals' present values. */
void wave_file_cycle(struct wave_file *file);
/* Draws a break in the clock, `width` cycles wide, to stand for cycles that are left out. */
void wave_file_gap(struct wave_file *file, cycles_t width);
/* The length of the waveform so far. */
cycles_t wave_file_cycles(const struct wave_file *file);
/* Sets the error if a write has failed, so that a long run can stop early. */
bool wave_file_check(struct wave_file *file, struct error *error);

/* The layout opens on `count` recorded cycles from `first`, with the marker in cycle `marked`.
 * Without this it opens on the last cycles, with the marker in the very last. */
void wave_file_zoom(struct wave_file *file, cycles_t first, cycles_t count, cycles_t marked);

/* Each frees the file. Closing puts both files in place, even if `error` already holds another
 * failure, and returns false if it cannot. Discarding leaves nothing, and accepts NULL. */
bool wave_file_close(struct wave_file *file, struct error *error);
void wave_file_discard(struct wave_file *file);

/* For a waveform that nobody asked for: `path`, but as a .vcd if it is an .fst and none can be
 * written here. The caller frees it. */
char *wave_writable_path(const char *path);
/* Where the layout of a waveform goes. The caller frees it. */
char *wave_layout_path(const char *path);
