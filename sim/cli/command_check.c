/* mmulab check: runs files of test vectors on an engine. */
#include "sim/cli/commands.h"
#include "sim/engine/vector_bench.h"
#include "sim/input/file/lines.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* One mistake in a design fails hundreds of cases. */
#define FAILURES_SHOWN 20

struct tally {
    uint64_t passed, failed;
};

static void check_file(struct vector_bench *bench, const char *path, struct tally *tally,
                       struct error *error)
{
    struct lines *lines = lines_open(path, error);
    uint64_t before = tally->passed + tally->failed;
    struct vector vector;

    if (!lines)
        return;
    while (!failed(error) && vector_read(lines, &vector, error)) {
        char *difference = vector_bench_run(bench, &vector);

        if (!difference)
            tally->passed++;
        else if (error->status != STATUS_BAD_INPUT &&
                 (++tally->failed <= FAILURES_SHOWN || failed(error)))
            printf("%s:%" PRIu64 ": %s\n", path, vector.line, difference);
        free(difference);
    }
    lines_close(lines);
    if (tally->passed + tally->failed == before)
        fail(error, "%s: there are no cases in it; a case is a line that starts like mode=sv39",
             path);
}

void command_check(const struct command_line *line, struct error *error)
{
    struct options options;
    struct tally tally = {0};

    if (!command_line_options(line, &options, error))
        return;
    if (!line->file_count) {
        fail(error, "check needs a file of vectors, as in: mmulab check testbench/open.vec");
        return;
    }

    struct vector_bench *bench = vector_bench_create(&options.config.mmu, &options.engine, error);

    if (!bench)
        return;
    for (size_t i = 0; i < line->file_count && !failed(error); i++)
        check_file(bench, line->files[i], &tally, error);
    vector_bench_destroy(bench);
    if (error->status == STATUS_BAD_INPUT)
        return;
    if (tally.failed > FAILURES_SHOWN)
        printf("and %" PRIu64 " more\n", tally.failed - FAILURES_SHOWN);
    printf("%" PRIu64 " passed, %" PRIu64 " failed\n", tally.passed, tally.failed);
    if (tally.failed)
        fail_check(error, "%s", "");
}
