/* A sweep with --clock synth, whose runs are designs that trade area against time. */
#pragma once

#include "sim/sweep/sweep.h"

static inline bool sweeps_designs(const struct sweep *sweep)
{
    return sweep->grid.base.config.clock_from_synthesis;
}

/* Before the runs: synthesizes their designs, several at a time. */
bool designs_synthesize(const struct grid *grid, struct error *error);

/* Runs compete only if they differ in nothing but design: the hardware, the pager or the policy.
 * This gives the first run of the contest that `run` is in. */
size_t designs_contest(const struct grid *grid, size_t run);
bool axis_is_of_design(const struct axis *axis);

/* After the runs: marks each that no rival beats, by being as good in both LUTs and EAT and better
 * in one. */
void designs_mark(struct sweep *sweep);
