#include "sim/report/data/log.h"

#include "sim/host/quote.h"
#include "sim/report/data/results.h"

#include <inttypes.h>

/* A comma, then the number unless there is none. */
static void put_decimal(FILE *file, bool known, uint64_t number)
{
    char text[24], *start = text + sizeof text;

    if (known) {
        do {
            *--start = (char)('0' + number % 10);
            number /= 10;
        } while (number);
    }
    *--start = ',';
    fwrite_unlocked(start, 1, (size_t)(text + sizeof text - start), file);
}

static void put_row(FILE *file, const struct mmu_config *mmu, const struct reference_event *row,
                    bool completed)
{
    fprintf(file, "%" PRIu64 ",", row->number);
    csv_text(file, row->process);
    fprintf(file, ",%s,0x%" PRIx64, access_name(row->op), row->va);
    put_decimal(file, mmu->mode != MODE_BASE_LIMIT, row->va >> log2_of(mmu->page_size));
    fputs(row->tlb_hit ? ",hit" : ",miss", file);
    put_decimal(file, true, row->fault != FAULT_NONE);
    put_decimal(file, completed && row->frame != NO_FRAME, row->frame);
    fprintf(file, completed ? ",0x%" PRIx64 : ",", row->pa);
    put_decimal(file, row->victim != NO_PAGE, row->victim);
    put_decimal(file, completed, row->value);
    put_decimal(file, true, row->cycles);
    fprintf(file, ",%s\n", fault_kind_name(row->fault));
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct log *log = CONTAINER_OF(observer, struct log, observer);

    if (event->kind == EVENT_ATTEMPT) {
        log->completed = event->attempt.result->outcome == OUTCOME_DONE;
        return;
    }
    put_row(log->output->file, &log->config->mmu, event->reference, log->completed);
    log->completed = false;
    output_check(log->output, log->error);
}

void log_attach(struct log *log, const struct run_view *run, struct output *output,
                struct error *error)
{
    *log = (struct log){
        .observer = {.wanted = EVENT_BIT(EVENT_ATTEMPT) | EVENT_BIT(EVENT_REFERENCE),
                     .notify = on_event},
        .config = run->config,
        .output = output,
        .error = error,
    };
    fputs("n,process,op,va,page,tlb,fault,frame,pa,victim,value,cycles,fault_kind\n", output->file);
    observers_add(run->observers, &log->observer);
}
