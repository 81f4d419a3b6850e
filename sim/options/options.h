/* The user's choices. Start with options_init, set each from its text, then options_finish.
 * A struct options owns nothing: copy it by assignment, and keep alive the texts given to it. */
#pragma once

#include "sim/boot/boot_options.h"
#include "sim/engine/engine.h"
#include "sim/input/load.h"
#include "sim/options/option_table.h"

#include <jansson.h>

/* References are numbered from 1, and both ends are included. */
struct reference_window {
    uint64_t first, last;
};

struct options {
    enum subcommand subcommand;
    const char *given[OPTION_COUNT]; /* each option as the user wrote it, or NULL */

    struct config config;
    struct engine_options engine;
    const char *preset;
    const char *pager; /* the path of --pager, or NULL */
    uint64_t copies;
    uint64_t cycles;       /* of verify */
    const char *overrides; /* of synth */

    /* Input. A text is NULL if its option was not given. */
    const char *refs, *generate;
    struct trace_options trace;
    struct boot_options boot;

    /* Output */
    bool json, explain;
    const char *log, *timeline, *wave, *html, *plot, *plot_kind, *csv;
    struct reference_window wave_refs; /* both 0 if not given */

    /* Sweeps */
    uint64_t jobs; /* 0: one for each core */
    bool lru_curve, slurm;
    const char *slurm_task;
};

void options_init(struct options *options, enum subcommand subcommand);

/* Checks the value by itself. A flag takes "on" or "off" (also yes, no, true, false, 1, 0).
 * Setting --policy to a plug-in runs the C preprocessor; every other call here is cheap. */
bool options_set(struct options *options, enum option_id id, const char *text, struct error *error);

/* Once, after the last options_set: applies the preset, works out the defaults that depend on other
 * options, and refuses contradictions. With --clock synth it synthesizes. To vary an option, copy
 * before this. */
bool options_finish(struct options *options, struct error *error);

/* False for an option that means nothing in the chosen mode. */
bool option_applies(const struct options *options, enum option_id id);

/* After options_finish: the value in effect, as it could be typed ("4K", "20ns", "on"), or "" if
 * the option has none. Free it. */
char *option_text(const struct options *options, enum option_id id);
/* The same as JSON: a count or a size is a number, a time a number of nanoseconds. */
json_t *option_json(const struct options *options, enum option_id id);
/* Every option that shapes a run, under its name with _ for -: the `config` of --json. */
json_t *options_json(const struct options *options);
