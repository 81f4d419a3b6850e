/* ChampSim's binary traces: 64 bytes for each instruction, or 96 in the CloudSuite traces. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/records.h"
#include "sim/input/forms/trace_layout.h"

/* FORMAT_CHAMPSIM, FORMAT_CLOUDSUITE or FORMAT_AUTO, by the first bytes, which must have been
 * peeked. */
enum format champsim_format_of(const struct bytes *bytes);
const char *champsim_title(enum format format);
struct record_reader *read_champsim(struct source *source, enum format format, struct error *error);
