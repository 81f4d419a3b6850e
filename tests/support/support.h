/* For tests that use mmulab as a user does. Each test is its own process, so everything returned
 * here lasts until the test ends and is never freed by the caller. A helper that cannot do its
 * job fails the test. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* A list of words that ends with NULL. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* ---- Running ---- */

struct launch {
    const char *program;            /* NULL: $MMULAB; otherwise looked up in $PATH */
    const char *const *arguments;   /* WORDS(...), without the program's name */
    const char *input;              /* text for standard input, which is a pipe */
    const char *input_file;         /* or a file for it */
    const char *directory;          /* NULL: the root of the checkout */
    const char *const *environment; /* WORDS("NAME=VALUE", ...) to add */
};

struct run {
    const char *command; /* for messages */
    pid_t pid;
    int status; /* the exit status, or 128 + the signal */
    const char *out, *err;
    json_t *json;  /* standard output, if that is one JSON value; else NULL */
    long peak_kib; /* resident memory */
};

const struct run *run_launch(struct launch launch);
/* The two halves of run_launch, for a test that sends a signal in between. */
struct run *run_start(struct launch launch);
const struct run *run_wait(struct run *run);

/* mmulab("run", "--refs", "1 2 3") */
#define mmulab(...) run_launch((struct launch){.arguments = WORDS(__VA_ARGS__)})
#define mmulab_fed(text, ...)                                                                      \
    run_launch((struct launch){.arguments = WORDS(__VA_ARGS__), .input = (text)})
#define run_program(name, ...)                                                                     \
    run_launch((struct launch){.program = (name), .arguments = WORDS(__VA_ARGS__)})

/* mmulab_line("run --frames %d --refs '1 2 3'", n): the line is split into words at spaces, except
 * inside single quotes. No shell is involved. */
const struct run *mmulab_line(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* mmulab under a limit of the shell's, such as "-v 1000000". */
const struct run *mmulab_limited(const char *limit, const char *const *arguments);
/* `mmulab run --json` and such a line. It must exit with status 0. */
const struct run *simulate(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* ---- Results. A key is a path, such as "cycles_by.walk" or "processes.0.status". ---- */

json_t *result_at(const struct run *run, const char *key);
uint64_t result_count(const struct run *run, const char *key);
double result_number(const struct run *run, const char *key);
const char *result_text(const struct run *run, const char *key);

void assert_status(const struct run *run, int status);
void assert_contains(const char *text, const char *part);
/* Status 2, nothing on standard output, and `part` in the message. */
void assert_refused(const struct run *run, const char *part);

/* ---- Files ---- */

/* The absolute path of `name` in this test's own folder, which is removed when the test ends. */
const char *scratch_path(const char *name);
/* Each creates it there and returns its path. */
const char *scratch_folder(const char *name);
const char *scratch_file(const char *name, const char *text);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);

/* Writes a shell script that stands in for a program. Returns "PATH=...", which finds it first. */
const char *mock_program(const char *name, const char *script);

/* With a zero byte added. `size` may be NULL. */
const char *read_file(const char *path, size_t *size);
bool file_exists(const char *path);
/* The path of `name` in $CORPUS. Without a corpus the test is skipped. */
const char *corpus_path(const char *name);

const char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Each releases its argument when the test ends, and returns it. */
void *keep(void *block);
json_t *keep_json(json_t *value);
