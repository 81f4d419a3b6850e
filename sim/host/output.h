/* The files that a command writes. Each appears whole or not at all: it is written as a draft
 * beside its place, and takes that place only when every output is complete. An error, or a signal
 * that ends the program, removes the drafts. Devices and pipes are written directly. */
#pragma once

#include "model/base/error.h"

#include <stdio.h>

struct output {
    FILE *file;        /* never closed by the caller, who need not check each write either */
    const char *path;  /* as the user gave it */
    const char *draft; /* for a writer that opens files itself; it has the same extension */
    bool direct;       /* a device, a pipe or standard output: `draft` is then `path` */
    bool is_stdout;
};

/* Several sets may exist at once. */
struct outputs;

struct outputs *outputs_create(void);
/* Removes whatever was not committed. */
void outputs_destroy(struct outputs *outputs);

/* Names a file that the command reads ("-" is standard input), which no output may replace.
 * False if one that is already open would. */
bool outputs_protect(struct outputs *outputs, const char *path, struct error *error);

/* `option` is for messages, as in "--log". Returns NULL if the file cannot be written, or is an
 * input or another output. Open early, so that a long run does not end in such a refusal. */
struct output *outputs_open(struct outputs *outputs, const char *option, const char *path,
                            struct error *error);
/* Sets the error if a write to the file has failed, so that a long run can stop early. */
bool output_check(struct output *output, struct error *error);
/* Gives up one output, leaving its place as it was. */
void output_discard(struct output *output);

/* Closes every output and, if all were written without a fault, puts each in its place. */
bool outputs_commit(struct outputs *outputs, struct error *error);
