/* ChampSim's binary traces: 64 bytes for each instruction. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/records.h"

/* Judges by the first bytes, which must have been peeked. */
bool looks_like_champsim(const struct bytes *bytes);
struct record_reader *read_champsim(struct source *source, struct error *error);
