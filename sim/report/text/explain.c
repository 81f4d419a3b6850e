#include "sim/report/text/explain.h"

#include "model/base/allocate.h"
#include "model/hw/translation.h"
#include "sim/report/story/wording.h"
#include "sim/report/text/frame_history.h"

#include <inttypes.h>
#include <stdlib.h>

/* A step's cycles have a column of their own. What it shows of the machine is set in further. */
#define CYCLES_WIDTH 11
#define DETAIL       "                 "

struct explain {
    struct listener listener;
    struct story *story;
    const struct geometry *geometry;
    struct frame_history table;

    FILE *out, *steps; /* the steps go to `held` if the table comes first */
    char *held;
    size_t held_size;
};

static void print_tlb(const struct explain *explain, const struct step *step, size_t which)
{
    const struct tlb_scene *tlb = &step->scene.tlbs[which];
    const struct tlb_rows *rows = &tlb->rows;
    unsigned printed = 0;

    if (!tlb->news.dropped && tlb->news.filled == NO_ENTRY)
        return;
    fprintf(explain->steps, DETAIL "%s", which ? "second-level TLB" : "TLB");
    if (rows->count < tlb->size)
        fprintf(explain->steps, ", entries %u to %u", rows->first, rows->first + rows->count - 1);
    fputc(':', explain->steps);
    for (unsigned i = 0; i < rows->count; i++) {
        const struct tlb_row *row = &rows->at[i];

        if (!row->valid)
            continue;
        fprintf(explain->steps, "%s[%u] page %s -> %s",
                printed == 0  ? " "
                : printed % 3 ? ", "
                              : ",\n" DETAIL "     ",
                rows->first + i, page_text(explain->geometry, row->page).text,
                frame_named(explain->geometry, row->frame).text);
        if (row->level > explain->geometry->leaf_level)
            fprintf(explain->steps, " (%s)",
                    format_size(UINT64_C(1) << leaf_shift(explain->geometry, row->level)).text);
        if (row->flags & FLAG_D)
            fputs(" D", explain->steps);
        if (tlb->has_asids && row->asid != step->scene.context.asid)
            fprintf(explain->steps, " (ASID %u)", row->asid);
        printed++;
    }
    fputs(printed ? "\n" : " empty\n", explain->steps);
}

static void print_queue(const struct explain *explain, const struct scene *scene)
{
    const struct policy_status *policy = &scene->frames.policy;

    fputs(DETAIL "queue, ", explain->steps);
    print_padded(explain->steps, policy->queue_order, 0);
    for (unsigned i = 0; i < policy->queued; i++) {
        fputs(i ? ", " : ": ", explain->steps);
        print_padded(explain->steps,
                     page_named(explain->geometry, scene, scene->frames.queue[i]).text, 0);
    }
    fputs(policy->queued < policy->held ? ", ...\n" : "\n", explain->steps);
}

/* What the policy has to go by. */
static void print_frames(const struct explain *explain, const struct scene *scene)
{
    const struct frames_scene *frames = &scene->frames;
    FILE *out = explain->steps;
    int width = 0;

    if (frames->policy.queued)
        print_queue(explain, scene);
    if (frames->policy.queued && frames->policy.hand == NO_FRAME && !frames->policy.note_heading[0])
        return;
    for (unsigned i = 0; i < frames->count; i++) {
        int own = printed_width(page_named(explain->geometry, scene, frames->at[i].page).text);

        if (frames->at[i].use == FRAME_IN_USE && own > width)
            width = own;
    }
    for (unsigned i = 0; i < frames->count; i++) {
        const struct frame_status *frame = &frames->at[i];
        bool at_hand = frames->numbers[i] == frames->policy.hand;

        if (frame->use != FRAME_IN_USE && !at_hand)
            continue;
        fprintf(out, DETAIL "frame %-*" PRIu64 "  ",
                (int)strlen(frame_text(explain->geometry, frames->numbers[frames->count - 1]).text),
                frames->numbers[i]);
        if (frame->use == FRAME_IN_USE) {
            print_padded(out, page_named(explain->geometry, scene, frame->page).text, width);
            fprintf(out, "  A=%d D=%d", frame->accessed, frame->dirty);
        } else {
            fputs("not in use", out);
        }
        if (frame->note[0]) {
            fputs("  ", out);
            print_padded(out, frames->policy.note_heading, 0);
            fputs(": ", out);
            print_padded(out, frame->note, 0);
        }
        fputs(at_hand ? "  <- hand\n" : "\n", out);
    }
}

static void print_end(struct explain *explain, const struct step *step)
{
    fprintf(explain->steps, "%*s  = %s\n", CYCLES_WIDTH, "",
            counted(step->reference.cycles, "cycle").text);
    if (explain->geometry->mmu.mode != MODE_BASE_LIMIT && !explain->geometry->guest)
        frame_history_add(&explain->table, &step->reference, step->completed);
}

static bool hear(struct listener *listener, const struct step *step)
{
    struct explain *explain = CONTAINER_OF(listener, struct explain, listener);

    if (step->kind == STEP_ADDRESS)
        fprintf(explain->steps, "\n%s %" PRIu64 ": ",
                step->resumes ? "Back to reference" : "Reference", step->reference.number);
    else
        fprintf(explain->steps, "%*s  ", CYCLES_WIDTH,
                step->cycles ? format_count(step->cycles).text : "");
    print_padded(explain->steps, step->sentence.text, 0);
    fputc('\n', explain->steps);

    for (size_t i = 0; i < COUNT_OF(step->scene.tlbs); i++)
        print_tlb(explain, step, i);
    if (step->kind == STEP_ASK)
        print_frames(explain, &step->scene);
    if (step->ends)
        print_end(explain, step);
    return true;
}

struct explain *explain_attach(const struct run_view *run, const struct story_request *request,
                               bool table_first, FILE *out)
{
    struct explain *explain = allocate(1, sizeof *explain);

    *explain = (struct explain){
        .listener = {hear},
        .table = {.run = run, .config = run->config, .hex_pages = request->hex_pages},
        .out = out,
    };
    explain->steps = table_first ? open_memstream(&explain->held, &explain->held_size) : NULL;
    if (!explain->steps)
        explain->steps = out;
    explain->story = story_attach(run, request, &explain->listener);
    explain->geometry = story_geometry(explain->story);
    fprintf(explain->steps, "%*s  step\n", CYCLES_WIDTH, "cycles");
    return explain;
}

void explain_finish(struct explain *explain)
{
    bool cut = story_finish(explain->story);

    fputc('\n', explain->steps);
    frame_history_print(explain->out, &explain->table);
    if (explain->steps != explain->out && fflush(explain->steps) == 0)
        fwrite(explain->held, 1, explain->held_size, explain->out);
    if (cut)
        fprintf(explain->out,
                "Only %d references are explained; --warmup N starts after the first N.\n\n",
                STORY_REFERENCES);
}

void explain_destroy(struct explain *explain)
{
    if (!explain)
        return;
    if (explain->steps != explain->out)
        fclose(explain->steps);
    free(explain->held);
    story_destroy(explain->story);
    frame_history_free(&explain->table);
    free(explain);
}
