#include "sim/report/story/teller.h"

#include "sim/report/story/wording.h"

/* A hand may go round thousands of frames. After this many, its looks make one step. */
#define MOST_LOOKS 24

void teller_init(struct teller *teller, const struct run_view *run, bool hex_pages,
                 struct listener *listener)
{
    camera_init(&teller->camera, run, hex_pages);
    teller->listener = listener;
}

static const struct geometry *geometry_of(const struct teller *teller)
{
    return &teller->camera.geometry;
}

static cycles_t memory_cycles(const struct teller *teller)
{
    const struct config *config = geometry_of(teller)->config;

    return max_u64(config_cycles(config, config->memory_time), 1);
}

/* A hart brings its counters up to date when it is asked for its status. */
static struct counters counters_now(const struct teller *teller)
{
    run_status(teller->camera.run);
    return *teller->camera.run->counters;
}

/* ---- The steps in hand ---- */

static struct step *last_step(struct teller *teller, enum step_kind kind)
{
    struct step *last = teller->count ? &teller->untold[teller->count - 1] : NULL;

    return last && last->kind == kind ? last : NULL;
}

static void tell(struct teller *teller, size_t count)
{
    for (size_t i = 0; i < count && !teller->unheard; i++)
        teller->unheard = !teller->listener->hear(teller->listener, &teller->untold[i]);
    teller->count -= count;
    memmove(teller->untold, &teller->untold[count], teller->count * sizeof *teller->untold);
}

static void take_scene(struct teller *teller, struct step *step)
{
    camera_take(&teller->camera, step->frame, &step->scene);
    teller->latest = step->scene;
    teller->has_latest = true;
}

/* Brings a step's scene up to date, but keeps what it had to say of the TLBs. */
static void retake_scene(struct teller *teller, struct step *step)
{
    struct tlb_news news[] = {step->scene.tlbs[0].news, step->scene.tlbs[1].news};

    take_scene(teller, step);
    for (size_t i = 0; i < COUNT_OF(news); i++) {
        if (news[i].dropped || news[i].filled != NO_ENTRY)
            step->scene.tlbs[i].news = news[i];
    }
}

/* The step before it stays untold, in case this one is dropped or joins it. */
static struct step *add_step(struct teller *teller, enum step_kind kind, uint64_t frame)
{
    if (!teller->attempting && teller->count > 1)
        tell(teller, teller->count - 1);

    struct step *step = &teller->untold[teller->count++];

    *step = (struct step){.kind = kind,
                          .reference = teller->reference,
                          .findings = teller->findings,
                          .table = NO_ENTRY,
                          .frame = frame,
                          .totals = teller->totals};
    take_scene(teller, step);
    step->cycle = step->scene.os.now;
    return step;
}

/* The OS announces little of what it does, so it is told from the difference that it makes. */
static void add_changes(struct teller *teller)
{
    struct scene before = teller->latest;
    const struct step *victim = last_step(teller, STEP_VICTIM);
    const struct counters *now = teller->camera.run->counters;

    if (!teller->has_latest)
        return;

    struct step *step = add_step(teller, STEP_CHANGE, victim ? victim->frame : NO_FOCUS);

    step->frame = NO_FOCUS;
    say_remedy(step, &teller->told, now);
    teller->told = *now;
    say_changes(geometry_of(teller), step, &before, teller->in_reference);
    if (!step->sentence.text[0])
        teller->count--;
}

static void finish_gathering(struct teller *teller)
{
    struct step *step = last_step(teller, STEP_LOOK);

    if (teller->gathering && step) {
        retake_scene(teller, step);
        if (teller->gathered_looks)
            narrate(step, ", and it goes on to look at %s",
                    counted(teller->gathered_looks, "A or D bit").text);
        say_tlb_news(geometry_of(teller), step);
    }
    teller->gathering = false;
    teller->gathered_looks = teller->looks = 0;
}

void teller_break(struct teller *teller)
{
    /* An attempt that a failure cut short has no result to tell. */
    tell(teller, teller->attempting ? teller->lookup : teller->count);
    teller->count = 0;
    teller->attempting = teller->has_latest = false;
}

/* ---- An attempt ---- */

static void on_attempt_begun(struct teller *teller, const struct reference_event *reference,
                             bool again)
{
    bool resumes = again && (reference->number != teller->reference.number || !teller->has_latest);

    if (!teller->has_latest) {
        /* The TLBs have changed unseen, which is no news. */
        camera_take(&teller->camera, NO_FOCUS, &teller->latest);
        teller->totals = counters_now(teller);
        teller->totals.references -= !again && teller->totals.references;
    }
    teller->in_reference = again && !resumes;
    add_changes(teller);
    teller->reference = *reference;
    teller->camera.va = reference->va;
    teller->in_reference = true;
    teller->findings = (struct findings){0};
    if (!again || resumes) {
        struct step *step = add_step(teller, STEP_ADDRESS, NO_FOCUS);
        const struct os_status *os = &step->scene.os;

        step->resumes = resumes;
        say_address(geometry_of(teller), step,
                    geometry_of(teller)->guest || os->pid != 1 ||
                        os->runnable + os->blocked + os->suspended != 1);
    }

    struct step *lookup = add_step(teller, STEP_LOOKUP, NO_FOCUS);

    if (again)
        narrate(lookup, "the access restarts. ");
    teller->attempting = true;
    teller->lookup = teller->count - 1;
    teller->attempt_began = lookup->cycle;
    teller->before = teller->told = counters_now(teller);
    teller->zero_fills = teller->before.zero_fills;
}

static void on_pte(struct teller *teller, const struct event *event)
{
    const cycles_t *age = teller->camera.run->engine->attempt_age;

    /* A walker that has lost its way may read for ever. Two places are kept for the end. */
    if (teller->count + 2 >= MOST_UNTOLD) {
        teller->untold[teller->count - 1].cycles += memory_cycles(teller);
        return;
    }

    struct step *step =
        add_step(teller, event->pte.write ? STEP_WRITE_PTE : STEP_READ_PTE, NO_FOCUS);

    step->cycles = memory_cycles(teller);
    if (teller->attempting && age)
        step->cycle = teller->attempt_began + *age + 1 - step->cycles;
    /* Tables that point at themselves have one PTE at several levels. */
    for (unsigned i = step->scene.path.count; i-- > 0;) {
        bool read = teller->findings.walked >> i & 1;

        if (step->scene.path.tables[i].own_address == event->pte.address &&
            (step->table == NO_ENTRY || (!read && !event->pte.write)))
            step->table = (int)i;
    }
    if (step->table != NO_ENTRY)
        step->findings.walked = teller->findings.walked |= 1U << step->table;
    if (event->pte.write)
        say_pte_written(geometry_of(teller), step, event->pte.address, teller->pte_read,
                        event->pte.value);
    else
        say_pte_read(geometry_of(teller), step, event->pte.address, event->pte.value);
    teller->pte_read = event->pte.value;
}

/* Gives the steps so far their cycles and the lookup's result. Returns the cycles that they took.
 */
static cycles_t complete_lookup(struct teller *teller, const struct attempt *attempt,
                                const struct counters *now)
{
    struct step *lookup = &teller->untold[teller->lookup], *end = &teller->untold[teller->count];
    cycles_t cycles = 0;

    teller->findings.looked_up = true;
    teller->findings.tlb_hit = attempt->tlb_hit;
    teller->findings.l2_tlb_hit = now->l2_tlb_hits > teller->before.l2_tlb_hits;
    lookup->cycles = now->cycles_by[CYCLES_LOOKUP] - teller->before.cycles_by[CYCLES_LOOKUP];
    for (struct step *step = lookup; step < end; step++) {
        unsigned walked = step->findings.walked;

        step->findings = teller->findings;
        step->findings.walked = walked;
        if (!teller->camera.run->engine->attempt_age)
            step->cycle = teller->attempt_began + cycles;
        cycles += step->cycles;
    }
    say_lookup(geometry_of(teller), lookup, attempt, lookup + 1 < end,
               now->walk_cache_hits > teller->before.walk_cache_hits);
    return cycles;
}

/* A fill takes effect at the edge after the answer. A waveform and a user's Verilog have their data
 * cycles clocked, and must get no others. For the rest, one more edge changes no result. */
static void let_the_answer_go(const struct teller *teller)
{
    struct engine *engine = teller->camera.run->engine;

    if (!engine->watcher && !engine->attempt_age)
        engine->idle(engine, 1);
}

static void on_attempt(struct teller *teller, const struct attempt *attempt, cycles_t cycles)
{
    const struct geometry *geometry = geometry_of(teller);
    const struct counters now = counters_now(teller), *before = &teller->before;
    cycles_t spent = min_u64(complete_lookup(teller, attempt, &now), cycles);
    bool done = teller->completed = attempt->outcome == OUTCOME_DONE;

    let_the_answer_go(teller);
    teller->findings.outcome = attempt->outcome;
    teller->findings.translated = done;
    teller->findings.pa = attempt->pa;

    struct step *step = add_step(teller, done ? STEP_FILL : STEP_TRAP, NO_FOCUS);

    step->cycle = teller->attempt_began + spent;
    if (done) {
        camera_note_access(&teller->camera, &step->scene, attempt->pa);
        say_tlb_news(geometry, step);
        teller->count -= !step->sentence.text[0];
        step = add_step(teller, STEP_DATA, attempt->pa >> geometry->page_shift);
        step->cycle = teller->attempt_began + spent;
        say_data(geometry, step, attempt,
                 now.cache_hits > before->cache_hits       ? " (cache hit)"
                 : now.cache_misses > before->cache_misses ? " (cache miss)"
                                                           : "");
    } else {
        say_trap(geometry, step, attempt);
        say_tlb_news(geometry, step);
    }
    step->cycles = cycles - spent;
    teller->attempting = false;
}

static void on_reference(struct teller *teller, const struct reference_event *reference)
{
    bool own = reference->number == teller->reference.number && teller->has_latest;
    bool completed = own && teller->completed;
    struct step *step = !own ? NULL : last_step(teller, completed ? STEP_DATA : STEP_TRAP);

    teller->totals = counters_now(teller);
    /* A hart counts a page fault when it takes the trap, just after this. */
    teller->totals.page_faults += geometry_of(teller)->guest && reference->fault == FAULT_MINOR;
    teller->reference = *reference;
    teller->camera.va = reference->va;
    if (!own)
        teller->findings = (struct findings){0};
    if (step) {
        retake_scene(teller, step);
    } else {
        step =
            add_step(teller, STEP_END,
                     completed ? teller->findings.pa >> geometry_of(teller)->page_shift : NO_FOCUS);
    }
    step->reference = *reference;
    step->completed = completed;
    say_end(geometry_of(teller), step);
    step->totals = teller->totals;
    step->ends = true;
    teller->in_reference = teller->completed = false;
    teller->findings = (struct findings){0};
    tell(teller, teller->count);
}

/* ---- The OS ---- */

static void on_time(struct teller *teller, enum cycle_use use, cycles_t cycles)
{
    enum step_kind kind = use == CYCLES_OS          ? STEP_WORK
                          : use == CYCLES_DISK_WAIT ? STEP_DISK
                                                    : STEP_PAUSE;

    /* A software walk's cycles were told with its PTEs. */
    if (use == CYCLES_WALK || use == CYCLES_AD_UPDATE)
        return;
    if (teller->gathering || (use == CYCLES_OS && last_step(teller, STEP_CALL))) {
        teller->untold[teller->count - 1].cycles += cycles;
        return;
    }
    /* The time of a look is spent just before the look is announced, and the two make one step. */
    if (run_status(teller->camera.run).activity != OS_POLICY)
        add_changes(teller);

    struct step *step = add_step(teller, kind, NO_FOCUS), *previous = step - (teller->count > 1);
    uint64_t zero_fills = teller->camera.run->counters->zero_fills;

    if (step->scene.os.activity == OS_FAULT && zero_fills == teller->zero_fills + 1)
        say_zero_fill(step);
    else
        say_work(geometry_of(teller), step, use);
    teller->zero_fills = zero_fills;
    if (kind == STEP_DISK && step->scene.disk.moving_count)
        step->frame = step->scene.disk.frame;
    step->cycles = cycles;
    if (previous != step && previous->kind == kind &&
        strcmp(previous->sentence.text, step->sentence.text) == 0) {
        previous->cycles += cycles;
        teller->count--;
    }
}

static void on_call(struct teller *teller, const struct event *event)
{
    const char *slash = strrchr(event->call.file, '/');

    add_changes(teller);
    narrate(add_step(teller, STEP_CALL, NO_FOCUS), "the pager calls %s at %.80s:%u",
            event->call.text, slash ? slash + 1 : event->call.file, event->call.line);
}

static void on_look(struct teller *teller, const struct event *event)
{
    struct step *step = last_step(teller, STEP_WORK);

    if (teller->gathering) {
        teller->gathered_looks++;
        return;
    }
    if (step && step->scene.os.activity == OS_POLICY) {
        step->kind = STEP_LOOK;
        step->frame = event->policy.frame;
        step->sentence.text[0] = '\0';
        retake_scene(teller, step);
    } else {
        step = add_step(teller, STEP_LOOK, event->policy.frame);
    }
    say_policy(geometry_of(teller), step, event);
    teller->gathering = ++teller->looks == MOST_LOOKS && teller->camera.instance;
    if (!teller->gathering)
        say_tlb_news(geometry_of(teller), step);
}

static void on_policy(struct teller *teller, const struct event *event)
{
    switch (event->policy.act) {
    case POLICY_ASKED:
        add_changes(teller);
        teller->camera.instance = event->policy.instance;
        teller->looks = 0;
        say_policy(geometry_of(teller), add_step(teller, STEP_ASK, NO_FOCUS), event);
        break;
    case POLICY_CHOSE:
        finish_gathering(teller);
        say_policy(geometry_of(teller), add_step(teller, STEP_VICTIM, event->policy.frame), event);
        teller->camera.instance = NULL;
        break;
    case POLICY_TICKS:
        add_changes(teller);
        say_policy(geometry_of(teller), add_step(teller, STEP_LOOK, NO_FOCUS), event);
        teller->gathering = true;
        break;
    case POLICY_TICKED:
        finish_gathering(teller);
        break;
    default:
        on_look(teller, event);
    }
}

static void on_eviction(struct teller *teller, const struct event *event)
{
    struct step *step = last_step(teller, STEP_VICTIM);

    if (!step || step->frame != event->eviction.frame) {
        add_changes(teller);
        step = add_step(teller, STEP_VICTIM, event->eviction.frame);
    }
    say_eviction(geometry_of(teller), step, event);
}

static void on_process_ended(struct teller *teller, const struct process_result *process)
{
    struct os_status os = run_status(teller->camera.run);

    if (process->pid == 1 && os.runnable + os.blocked + os.suspended == 0)
        return;
    narrate(add_step(teller, STEP_END, NO_FOCUS), "%.60s %s, and gives up its memory",
            process->name, process->end == END_EXITED ? "exits" : "is ended");
}

void teller_notify(struct teller *teller, const struct event *event)
{
    switch (event->kind) {
    case EVENT_BEGIN:
    case EVENT_RESTART:
        on_attempt_begun(teller, event->begin, event->kind == EVENT_RESTART);
        break;
    case EVENT_PTE:
        on_pte(teller, event);
        break;
    case EVENT_ATTEMPT:
        on_attempt(teller, event->attempt.result, event->attempt.cycles);
        break;
    case EVENT_REFERENCE:
        on_reference(teller, event->reference);
        break;
    case EVENT_TIME:
        on_time(teller, event->time.use, event->time.cycles);
        break;
    case EVENT_POLICY:
        on_policy(teller, event);
        break;
    case EVENT_CALL:
        on_call(teller, event);
        break;
    case EVENT_EVICTION:
        on_eviction(teller, event);
        break;
    case EVENT_PROCESS:
        on_process_ended(teller, event->process);
        break;
    case EVENT_WARM:
        teller->totals = counters_now(teller);
        break;
    default:
        break;
    }
}
