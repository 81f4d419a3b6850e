/* A whole computer that boots a kernel: the hart with its MMU, the RAM, the devices and a console.
 */
#pragma once

#include "model/run.h"
#include "sim/boot/boot_options.h"
#include "sim/boot/core/core.h"
#include "sim/host/progress.h"

struct board;

/* Loads the guest, or returns NULL. The arguments must outlive the board, which reports every later
 * failure through `error`. An observer may set that to stop the run. */
struct board *board_create(const struct boot_options *options, const struct config *config,
                           const struct engine_options *engine, struct error *error);
/* Accepts NULL. */
void board_destroy(struct board *board);

const struct run_view *board_view(const struct board *board);

/* Runs to the end. What the guest prints goes to `console`, in place of the line of progress. */
void board_run(struct board *board, FILE *console, struct progress *progress, bool report_follows);
/* After the results: prints any notes, and sets the error if the guest failed, got stuck or used a
 * stale translation. */
void board_judge(const struct board *board);

/* ---- For reports. Each is current in any observer, and after the run. ---- */

struct board_status {
    const char *ended;    /* "poweroff", "until", "limit", "interrupted", "failed" or "stuck" */
    const char *firmware; /* its path, or NULL */
    const struct core_counters *counters;
    uint64_t disk_bytes_read, disk_bytes_written;
    bool mid_line; /* the console has begun a line */
};

struct board_status board_status(const struct board *board);
struct core_status board_hart(const struct board *board);
/* The function or label at or before an address, or NULL. */
const char *board_symbol(const struct board *board, vaddr_t address, uint64_t *offset);

/* The mean, from a page fault's trap until its instruction completes. */
double board_fault_service_cycles(const struct board *board);
