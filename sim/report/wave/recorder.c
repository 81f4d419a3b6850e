#include "sim/report/wave/recorder.h"

#include "model/base/allocate.h"
#include "sim/engine/engine.h"
#include "sim/report/wave/activity.h"

#include <stdlib.h>

/* A long idle stretch is drawn as a few cycles, a gap in the clock, and its last cycle. */
enum { BEFORE_GAP = 2, GAP_WIDTH = 5, LONGEST_STRETCH = BEFORE_GAP + GAP_WIDTH + 1 };

/* The layout opens on at least this many cycles, or on all of a waveform that is not much longer.
 */
enum { VIEW_CYCLES = 90, INTO_THE_OS = 4 };

enum { NEAR_WINDOW = 10000 }; /* references; more than come between two EVENT_PROGRESS */

/* What makes a reference worth opening on, from the least to the most. */
enum interest { NOTHING, A_HIT, A_MISS, A_FAULT, AN_EVICTION, A_DIRTY_EVICTION };

struct highlight {
    enum interest interest;
    cycles_t start, marked; /* in the waveform; the marker goes just before `marked` */
};

struct wave {
    struct observer observer;
    struct cycle_watcher watcher;
    const struct run_view *run;
    struct engine *engine;
    struct error *error;
    struct wave_file *file;
    struct activity activity;

    uint64_t first, last; /* the window */
    bool bounded;         /* by WAVE_DEFAULT_CYCLES, for want of a window */
    struct wave_summary held;

    cycles_t next_cycle;     /* the true number of the next one */
    bool idling;             /* the recorder itself is clocking the MMU */
    enum cycle_use idle_use; /* and what those cycles count as */
    bool ending;             /* the window is over, so the OS is shown as it last was */

    struct highlight current, best;
};

static bool is_recording(const struct wave *wave)
{
    return wave->engine->watcher == &wave->watcher;
}

static void stop(struct wave *wave)
{
    wave->engine->watcher = NULL;
    observers_rewant(wave->run->observers, &wave->observer, 0);
}

/* ---- Time ---- */

static void draw_cycle(struct cycle_watcher *watcher, enum cycle_use use)
{
    struct wave *wave = CONTAINER_OF(watcher, struct wave, watcher);
    struct os_status status = run_status(wave->run);

    if (use == CYCLES_IDLE && !wave->idling)
        return; /* --step-idle is going through a stretch that is already drawn */
    if (wave->held.cut)
        return;

    wave->activity.cycle = wave->next_cycle = max_u64(wave->next_cycle, status.now);
    if (!wave->ending)
        activity_update(&wave->activity, &status, wave->idling ? wave->idle_use : use);
    wave_file_cycle(wave->file);

    /* The count stands still during a command, because the OS charges for that before or after. */
    if (wave->idling || use != CYCLES_OS)
        wave->next_cycle++;
    /* Very slow memory could fill the disk within one reference. */
    wave->held.cut = wave->bounded && wave_file_cycles(wave->file) / 2 >= WAVE_DEFAULT_CYCLES;
}

static void draw_idle(struct wave *wave, enum cycle_use use, cycles_t cycles)
{
    wave->idling = true;
    wave->idle_use = use;
    wave->engine->idle(wave->engine, cycles);
    wave->idling = false;
}

static void draw_stretch(struct wave *wave, enum cycle_use use, cycles_t cycles)
{
    if (cycles <= LONGEST_STRETCH) {
        draw_idle(wave, use, cycles);
        return;
    }
    activity_shorten(&wave->activity, cycles);
    draw_idle(wave, use, BEFORE_GAP);
    wave->activity.cycle = wave->next_cycle;
    wave_file_gap(wave->file, GAP_WIDTH);
    wave->next_cycle += cycles - BEFORE_GAP - 1;
    /* The label ends early, or two equal waits in a row would look like one. */
    activity_shorten(&wave->activity, 0);
    draw_idle(wave, use, 1);
}

/* The last answer can come in the cycle after its reference. */
static void draw_end(struct wave *wave)
{
    wave->ending = true;
    activity_end(&wave->activity);
    if (!failed(wave->error))
        draw_idle(wave, CYCLES_IDLE, 1);
}

/* ---- Where the layout opens ---- */

static void note_interest(struct wave *wave, enum interest interest)
{
    if (interest <= wave->best.interest)
        return;
    wave->best = wave->current;
    wave->best.interest = interest;
    /* In the data access just made, or in the OS's work that follows. */
    wave->best.marked = wave_file_cycles(wave->file) + (interest < A_FAULT ? 0 : INTO_THE_OS);
}

static enum interest interest_of(const struct attempt *attempt)
{
    if (attempt->outcome != OUTCOME_DONE)
        return A_FAULT;
    return attempt->tlb_hit ? A_HIT : A_MISS;
}

static void choose_view(struct wave *wave)
{
    cycles_t length = max_u64(wave_file_cycles(wave->file), 1);
    cycles_t marked = max_u64(min_u64(wave->best.marked, length), 1) - 1;
    /* Slow memory makes a reference longer. */
    cycles_t shown = max_u64(VIEW_CYCLES, 2 * (wave->best.marked - wave->best.start));

    if (length <= shown + shown / 2)
        wave_file_zoom(wave->file, 0, length, marked);
    else
        wave_file_zoom(wave->file, min_u64(wave->best.start, length - shown), shown, marked);
}

/* ---- The window ---- */

static void begin_reference(struct wave *wave, uint64_t number)
{
    bool full = wave->bounded && wave_file_cycles(wave->file) >= WAVE_DEFAULT_CYCLES;

    if (number > wave->last || full) {
        draw_end(wave);
        wave->held.cut = full;
        stop(wave);
    } else if (number >= wave->first) {
        if (!is_recording(wave)) {
            wave->engine->idle(wave->engine, 1); /* an earlier answer may still be on the pins */
            activity_begin(&wave->activity);
        }
        wave->engine->watcher = &wave->watcher;
        wave->held.first = wave->first;
        wave->held.last = number;
        wave->current.start = wave_file_cycles(wave->file);
        wave_file_check(wave->file, wave->error);
    }
}

/* A boot is slow while each reference is watched, so that begins only shortly before the window. */
static void approach_window(struct wave *wave)
{
    bool far = wave->run->board && run_status(wave->run).references + NEAR_WINDOW < wave->first;

    observers_rewant(wave->run->observers, &wave->observer,
                     far ? EVENT_BIT(EVENT_PROGRESS) | EVENT_BIT(EVENT_WARM)
                         : ACTIVITY_EVENTS | EVENT_BIT(EVENT_TIME));
}

static void record(struct observer *observer, const struct event *event)
{
    struct wave *wave = CONTAINER_OF(observer, struct wave, observer);

    if (event->kind == EVENT_WARM && wave->first == NEVER)
        wave->first = run_status(wave->run).references + 1;
    if (event->kind == EVENT_PROGRESS || event->kind == EVENT_WARM)
        approach_window(wave);
    if (event->kind == EVENT_BEGIN)
        begin_reference(wave, event->begin->number);
    activity_notify(&wave->activity, event);
    if (!is_recording(wave) || wave->held.cut)
        return;

    if (event->kind == EVENT_TIME)
        draw_stretch(wave, event->time.use, event->time.cycles);
    else if (event->kind == EVENT_ATTEMPT)
        note_interest(wave, interest_of(event->attempt.result));
    else if (event->kind == EVENT_EVICTION)
        note_interest(wave, event->eviction.dirty ? A_DIRTY_EVICTION : AN_EVICTION);
}

struct wave *wave_attach(const struct run_view *run, const struct wave_options *options,
                         struct error *error)
{
    struct wave_file *file =
        wave_file_open_among(options->outputs, options->path, run->config->clock, error);

    if (!file)
        return NULL;

    struct wave *wave = allocate(1, sizeof *wave);

    *wave = (struct wave){
        .observer = {.notify = record},
        .watcher = {draw_cycle},
        .run = run,
        .engine = run->engine,
        .error = error,
        .file = file,
        .first = options->after_warm_up ? NEVER : max_u64(options->first, 1),
        .last = options->last ? options->last : NEVER,
        .bounded = options->last == 0,
    };
    wave_file_add_probes(file, wave->engine->probes, wave->engine->probe_count);
    activity_init(&wave->activity, run, file);
    observers_add(run->observers, &wave->observer);
    approach_window(wave);
    return wave;
}

static void release(struct wave *wave)
{
    stop(wave);
    activity_destroy(&wave->activity);
    free(wave);
}

bool wave_finish(struct wave *wave, struct wave_summary *summary, struct error *error)
{
    if (is_recording(wave))
        draw_end(wave);
    choose_view(wave);
    *summary = wave->held;

    bool closed = wave_file_close(wave->file, error);

    release(wave);
    return closed;
}

void wave_discard(struct wave *wave)
{
    if (!wave)
        return;
    wave_file_discard(wave->file);
    release(wave);
}
