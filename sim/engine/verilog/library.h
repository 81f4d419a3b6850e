/* Verilator's run-time library and its precompiled headers, which all configurations share. */
#pragma once

#include "model/base/error.h"
#include "sim/engine/verilog/invocation.h"

/* The key of the tools and of the library. False if a tool is not installed. */
bool library_key(uint64_t *key, struct error *error);

/* Builds the library if need be, and links it into `folder` under the name "library". */
bool library_provide(uint64_t key, const char *folder, struct error *error);

/* Starts a g++ command that can use the library from such a folder. */
void library_start_command(struct invocation *command);

/* Runs one of our own steps, which has no reason to fail on a sound system. */
bool run_step(const char *folder, const struct invocation *command, struct error *error);
