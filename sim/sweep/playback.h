/* The workload of a recording (recording.h), whose traces play its tapes. */
#pragma once

#include "model/workload.h"
#include "sim/options/options.h"

#include <stdio.h>

struct replay;

/* The file must outlive the replay. */
struct replay *replay_open(FILE *recording);
void replay_close(struct replay *replay);

const struct workload *replay_workload(const struct replay *replay);
/* Before each run: chooses the tapes that were made for these options. */
void replay_select(struct replay *replay, const struct options *options);
