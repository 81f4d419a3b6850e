/* One table describes the options. It feeds parsing, --help, sweeps, the JSON `config`, the manual
 * page and shell completion. To go through it, count an enum option_id up to OPTION_COUNT. */
#pragma once

#include "model/base/error.h"

#include <stdint.h>

enum subcommand {
    SUBCOMMAND_RUN,
    SUBCOMMAND_SWEEP,
    SUBCOMMAND_BOOT,
    SUBCOMMAND_CHECK,
    SUBCOMMAND_VERIFY,
    SUBCOMMAND_SYNTH,
    SUBCOMMAND_COUNT
};

enum option_id {
    OPTION_REFS,
    OPTION_GENERATE,
    OPTION_FORMAT,
    OPTION_RADIX,
    OPTION_COLUMNS,
    OPTION_OPS,
    OPTION_SKIP_TEXT,
    OPTION_IMAGE,
    OPTION_WARMUP,
    OPTION_LIMIT,
    OPTION_SEED,
    OPTION_CYCLES,

    OPTION_BIOS,
    OPTION_INITRD,
    OPTION_APPEND,
    OPTION_DRIVE,
    OPTION_WRITE_DRIVE,
    OPTION_SYMBOLS,
    OPTION_FROM,
    OPTION_UNTIL,
    OPTION_EXPLAIN_FAULTS,
    OPTION_CHECK_FENCES,

    OPTION_ENGINE,
    OPTION_RTL,
    OPTION_STEP_IDLE,
    OPTION_FAILURE_WAVE,

    OPTION_PRESET,
    OPTION_MODE,
    OPTION_PAGE_SIZE,
    OPTION_ADDRESS_BITS,
    OPTION_TLB,
    OPTION_TLB_WAYS,
    OPTION_TLB_POLICY,
    OPTION_L2_TLB,
    OPTION_L2_TLB_WAYS,
    OPTION_WALK_CACHE,
    OPTION_CACHE,
    OPTION_WALKER,
    OPTION_AD,
    OPTION_ASIDS,
    OPTION_SET,

    OPTION_CLOCK,
    OPTION_MEM,
    OPTION_DISK,
    OPTION_FAULT_TIME,
    OPTION_REFILL_TIME,

    OPTION_FRAMES,
    OPTION_POLICY,
    OPTION_PAGER,
    OPTION_SWAP,
    OPTION_SWAP_SIZE,
    OPTION_FREE_POOL,
    OPTION_RECLAIM,
    OPTION_CLEAN_IDLE,
    OPTION_WATERMARKS,
    OPTION_CLUSTER,
    OPTION_PREFETCH,

    OPTION_COPIES,
    OPTION_QUANTUM,
    OPTION_SCOPE,
    OPTION_ALLOCATION,
    OPTION_MIN_FRAMES,
    OPTION_LOAD_CONTROL,

    OPTION_MEMORY,
    OPTION_RESERVE,
    OPTION_FIT,
    OPTION_COMPACT,
    OPTION_BINDING,

    OPTION_JSON,
    OPTION_EXPLAIN,
    OPTION_LOG,
    OPTION_TIMELINE,
    OPTION_WAVE,
    OPTION_WAVE_REFS,
    OPTION_HTML,
    OPTION_PLOT,
    OPTION_PLOT_KIND,

    OPTION_CSV,
    OPTION_JOBS,
    OPTION_LRU_CURVE,
    OPTION_SLURM,
    OPTION_SLURM_TASK,

    OPTION_COUNT
};

enum value_type {
    VALUE_FLAG,
    VALUE_COUNT,
    VALUE_SIZE,
    VALUE_TIME,
    VALUE_CHOICE,
    VALUE_TEXT,
    VALUE_PATH,
    VALUE_POLICY,
    VALUE_CACHE,
    VALUE_DISK,
    VALUE_WATERMARKS,
    VALUE_LOAD_CONTROL,
    VALUE_WINDOW,
};

/* Where an option applies, and what can be done with it. */
enum option_trait {
    IN_RUN = 1 << SUBCOMMAND_RUN,
    IN_SWEEP = 1 << SUBCOMMAND_SWEEP,
    IN_BOOT = 1 << SUBCOMMAND_BOOT,
    IN_CHECK = 1 << SUBCOMMAND_CHECK,
    IN_VERIFY = 1 << SUBCOMMAND_VERIFY,
    IN_SYNTH = 1 << SUBCOMMAND_SYNTH,
    SWEEPABLE = 1 << 8,    /* a sweep may give it a list or a range */
    SHAPES_RUN = 1 << 9,   /* it is part of the JSON `config` */
    PAGING_ONLY = 1 << 10, /* it means nothing in base-limit */
    TABLES_ONLY = 1 << 11, /* nor in registers */
    BASE_LIMIT_ONLY = 1 << 12,
    HIDDEN = 1 << 13,              /* for mmulab's own use */
    BUILT_IN_PAGER_ONLY = 1 << 20, /* it means nothing with --pager */
};

struct option_info {
    const char *name;       /* without the dashes */
    const char *value_name; /* NULL for a flag, and for a choice, which shows its words */
    enum value_type type;
    unsigned offset;     /* in struct options */
    unsigned traits;     /* enum option_trait */
    const char *initial; /* the default, as it would be typed; NULL if there is none */
    const char *help;
    const char
        *words; /* separated by spaces: a choice's values in order, or hints for completion */
    uint64_t least, most; /* of a count, a size or a time; a `most` of 0 sets no bound */
    const char *never;    /* the word for a count or a size of NEVER, if it can be that */
    const char *heading;  /* on the first option of each group */
};

const struct option_info *option_info(enum option_id id);
/* Whether its value may be the path of a file or a folder. */
bool option_names_files(enum option_id id);

/* Finds an option by its name, without the dashes. The error suggests the nearest one. */
bool option_find(const char *name, enum option_id *id, struct error *error);
