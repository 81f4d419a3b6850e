#include "sim/sweep/journal.h"

#include "model/base/allocate.h"
#include "sim/host/cache.h"
#include "sim/host/key.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DAYS_UNTIL_ABANDONED 30

struct record {
    uint64_t run;
    struct counters counters;
    uint64_t seal;
};

static uint64_t seal_of(const struct sweep *sweep, const struct record *record)
{
    uint64_t seal = sweep->fingerprint;

    key_add_bytes(&seal, record, offsetof(struct record, seal));
    return seal;
}

void journal_load(struct sweep *sweep, const char *path)
{
    FILE *file = fopen(path, "re");
    struct record record;

    if (!file)
        return;
    while (fread(&record, sizeof record, 1, file) == 1) {
        if (record.seal == seal_of(sweep, &record) && record.run < sweep->grid.runs)
            sweep_store(sweep, record.run, &record.counters);
    }
    fclose(file);
}

/* So that the next record starts where the reader looks for one. */
static bool cut_torn_record(int file)
{
    off_t size = lseek(file, 0, SEEK_END), torn = size % (off_t)sizeof(struct record);

    return !torn || ftruncate(file, size - torn) == 0;
}

static bool cannot_write(struct journal *journal, struct error *error)
{
    fail(error, "%s: %s", journal->path, strerror(errno));
    if (journal->file >= 0)
        close(journal->file);
    journal->file = -1;
    return false;
}

bool journal_open(struct journal *journal, struct sweep *sweep, char *path, struct error *error)
{
    *journal = (struct journal){path, open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)};
    if (journal->file < 0 || !cut_torn_record(journal->file))
        return cannot_write(journal, error);
    journal_load(sweep, path);
    return true;
}

static bool is_abandoned(const char *name, double days)
{
    (void)name;
    return days > DAYS_UNTIL_ABANDONED;
}

bool journal_open_cached(struct journal *journal, struct sweep *sweep, struct error *error)
{
    char *folder = cache_folder(error);

    *journal = (struct journal){.file = -1};
    if (!folder)
        return false;
    remove_matching(folder, "sweep-*.journal", is_abandoned);
    journal_open(journal, sweep,
                 format_text("%s/sweep-%016" PRIx64 ".journal", folder, sweep->fingerprint), error);
    free(folder);
    return journal->file >= 0;
}

bool journal_add(struct journal *journal, const struct sweep *sweep, size_t run,
                 struct error *error)
{
    struct record record = {.run = run, .counters = sweep->results[run].counters};

    record.seal = seal_of(sweep, &record);
    errno = ENOSPC; /* what a short write means */
    return write(journal->file, &record, sizeof record) == sizeof record ||
           cannot_write(journal, error);
}

void journal_close(struct journal *journal)
{
    if (journal->file >= 0)
        close(journal->file);
    free(journal->path);
}
