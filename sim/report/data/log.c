#include "sim/report/data/log.h"

#include "sim/boot/board.h"
#include "sim/host/quote.h"
#include "sim/report/data/results.h"

#include <inttypes.h>

#define LOG_EVENTS (EVENT_BIT(EVENT_ATTEMPT) | EVENT_BIT(EVENT_REFERENCE) | EVENT_BIT(EVENT_WARM))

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

/* A guest's reference with translation off is neither a hit nor a miss. */
static const char *lookup_of(struct log *log, const struct reference_event *row)
{
    uint64_t before = log->untranslated;

    if (log->run->board)
        log->untranslated = board_status(log->run->board).counters->untranslated;
    if (log->untranslated != before)
        return ",bare";
    return row->tlb_hit ? ",hit" : ",miss";
}

/* Only the guest knows whether a fault of its own is major or minor. */
static void put_guest_columns(FILE *file, const struct board *board, enum fault_kind fault)
{
    static const char *const traps[] = {
        [FAULT_NONE] = "none", [FAULT_MINOR] = "page", [FAULT_INVALID] = "access"};
    vaddr_t pc = board_hart(board).pc;
    const char *symbol = board_symbol(board, pc, &(uint64_t){0});

    fprintf(file, ",%s,0x%" PRIx64 ",", traps[fault], pc);
    csv_text(file, symbol ? symbol : "");
}

static void put_row(struct log *log, const struct reference_event *row)
{
    const struct mmu_config *mmu = &log->run->config->mmu;
    FILE *file = log->output->file;
    bool completed = log->completed;

    fprintf(file, "%" PRIu64 ",", row->number);
    csv_text(file, row->process);
    fprintf(file, ",%s,0x%" PRIx64, access_name(row->op), row->va);
    put_decimal(file, mmu->mode != MODE_BASE_LIMIT, row->va >> log2_of(mmu->page_size));
    fputs(lookup_of(log, row), file);
    put_decimal(file, true, row->fault != FAULT_NONE);
    put_decimal(file, completed && row->frame != NO_FRAME, row->frame);
    fprintf(file, completed ? ",0x%" PRIx64 : ",", row->pa);
    put_decimal(file, row->victim != NO_PAGE, row->victim);
    put_decimal(file, completed, row->value);
    put_decimal(file, true, row->cycles);
    if (log->run->board)
        put_guest_columns(file, log->run->board, row->fault);
    else
        fprintf(file, ",%s", fault_kind_name(row->fault));
    fputc('\n', file);
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct log *log = CONTAINER_OF(observer, struct log, observer);

    if (event->kind == EVENT_WARM) {
        log->untranslated = 0;
        observers_rewant(log->run->observers, observer, LOG_EVENTS);
        return;
    }
    if (event->kind == EVENT_ATTEMPT) {
        log->completed = event->attempt.result->outcome == OUTCOME_DONE;
        return;
    }
    put_row(log, event->reference);
    log->completed = false;
    output_check(log->output, log->error);
}

void log_attach(struct log *log, const struct run_view *run, struct output *output,
                bool after_warm_up, struct error *error)
{
    *log = (struct log){
        .observer = {.wanted = after_warm_up ? EVENT_BIT(EVENT_WARM) : LOG_EVENTS,
                     .notify = on_event},
        .run = run,
        .output = output,
        .error = error,
    };
    fputs("n,process,op,va,page,tlb,fault,frame,pa,victim,value,cycles,fault_kind", output->file);
    fputs(run->board ? ",pc,symbol\n" : "\n", output->file);
    observers_add(run->observers, &log->observer);
}
