#include "sim/replay/checks.h"

#include "model/base/allocate.h"
#include "sim/host/figures.h"
#include "sim/host/quote.h"

#include <inttypes.h>
#include <stdlib.h>

static char *describe(const struct event *event)
{
    const struct reference_event *load = event->mismatch.reference;

    if (event->mismatch.file)
        return format_text("%s:%u: %s read %u at 0x%" PRIx64 ", but expected %u",
                           event->mismatch.file, event->mismatch.line, load->process, load->value,
                           load->va, event->mismatch.wanted);
    return format_text("reference %" PRIu64 ": %s read %u at 0x%" PRIx64 " (physical 0x%" PRIx64
                       "), but the shadow copy has %u",
                       load->number, load->process, load->value, load->va, load->pa,
                       event->mismatch.wanted);
}

static void on_mismatch(struct observer *observer, const struct event *event)
{
    struct checks *checks = CONTAINER_OF(observer, struct checks, observer);

    if (checks->count == MISMATCHES_SHOWN)
        return;

    char *text = describe(event);
    checks->mismatches[checks->count++] = printable(text);
    free(text);
}

void checks_attach(struct checks *checks, const struct run_view *run)
{
    *checks =
        (struct checks){.observer = {.wanted = EVENT_BIT(EVENT_MISMATCH), .notify = on_mismatch}};
    observers_add(run->observers, &checks->observer);
}

void checks_free(struct checks *checks)
{
    while (checks->count)
        free(checks->mismatches[--checks->count]);
}

bool checks_pass(const struct checks *checks, const struct counters *counters, struct error *error)
{
    uint64_t mismatches = counters->data_errors + counters->failed_expectations;
    char message[sizeof error->message] = "";

    if (!mismatches && !counters->leaks)
        return true;

    FILE *text = fmemopen(message, sizeof message - 1, "w");
    if (!text)
        return fail_check(error, "a check failed");
    fputs("a check failed:", text);
    if (counters->data_errors)
        fprintf(text, " %s.", counted(counters->data_errors, "data error").text);
    if (counters->failed_expectations)
        fprintf(text, " %s.", counted(counters->failed_expectations, "failed expectation").text);
    if (counters->leaks)
        fprintf(text, " %s of a frame, a page table or a swap block.",
                counted(counters->leaks, "leak").text);
    for (size_t i = 0; i < checks->count; i++)
        fprintf(text, "\n  %s", checks->mismatches[i]);
    if (mismatches > checks->count)
        fprintf(text, "\n  and %s more", format_count(mismatches - checks->count).text);
    if (counters->data_errors)
        fputs("\nA data error means a lost write or a wrong translation: suspect the dirty bit "
              "or a stale TLB entry.",
              text);
    fclose(text);
    return fail_check(error, "%s", message);
}
