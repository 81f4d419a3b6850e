/* The workload of a recording (recording.h), whose traces play its tapes. */
#pragma once

#include "model/workload.h"
#include "sim/options/options.h"

#include <stdio.h>

struct playback;

/* The file must outlive the playback. */
struct playback *playback_open(FILE *recording);
void playback_close(struct playback *playback);

const struct workload *playback_workload(const struct playback *playback);
/* Before each run: chooses the tapes that were made for these options. */
void playback_select(struct playback *playback, const struct options *options);
