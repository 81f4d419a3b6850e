#include "sim/report/wave/activity.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"

#include <inttypes.h>
#include <stdlib.h>

static void set_page(struct label *label, const char *colour, page_t page, const char *remark)
{
    set_label(label, page < 10 ? "%spage %" PRIx64 "%s" : "%spage %#" PRIx64 "%s", colour, page,
              remark);
}

static void add_own_os(struct activity *activity, struct wave_file *file)
{
    const struct probe numbers[] = {
        {"os.pid", 32, &activity->pid},
        {"os.free_frames", 32, &activity->free_frames},
        {"os.daemon_awake", 1, &activity->daemon_awake},
        {"os.runnable", 16, &activity->runnable},
        {"os.blocked", 16, &activity->blocked},
        {"os.suspended", 16, &activity->suspended},
    };

    wave_file_add_probes(file, numbers, COUNT_OF(numbers));
    wave_file_add_painted(file, "os.process", &activity->process.text);
    wave_file_add_painted(file, "os.fault", &activity->fault);
    wave_file_add_text(file, "os.fault_page", &activity->fault_page.text);
    wave_file_add_painted(file, "os.victim", &activity->victim);
}

void activity_init(struct activity *activity, const struct run_view *run, struct wave_file *file)
{
    const struct probe numbers[] = {
        {"run.cycle", 64, &activity->cycle},
        {"run.reference", 64, &activity->reference},
        {"os.disk_queue", 32, &activity->disk_queue},
    };

    *activity = (struct activity){.run = run, .config = run->config};
    wave_file_add_probes(file, numbers, COUNT_OF(numbers));
    wave_file_add_real(file, "run.eat_ns", &activity->eat_ns);
    wave_file_add_text(file, "run.eat", &activity->eat.text);
    wave_file_add_text(file, "run.access", &activity->access.text);
    wave_file_add_painted(file, "run.doing", &activity->doing);
    wave_file_add_text(file, "run.shortened", &activity->shortened.text);
    wave_file_add_painted(file, "os.disk", &activity->disk);
    if (run->board)
        boot_signals_add(&activity->hart, file);
    else
        add_own_os(activity, file);
}

void activity_destroy(struct activity *activity)
{
    MAP_FOREACH (slot, &activity->references)
        free(slot->value);
    map_clear(&activity->references);
}

static void begin_reference(struct activity *activity, const struct reference_event *begun)
{
    unsigned pid = run_status(activity->run).pid;
    struct reference_event *reference = map_get(&activity->references, pid);

    if (!reference)
        map_put(&activity->references, pid, reference = allocate(1, sizeof *reference));
    *reference = *begun;
}

static const char *cause_of(const struct attempt *attempt, enum mode mode)
{
    static const char *const causes[][3] = {
        [OUTCOME_PAGE_FAULT] = {PAINT_RED "load page fault", PAINT_RED "store page fault",
                                PAINT_RED "fetch page fault"},
        [OUTCOME_ACCESS_FAULT] = {PAINT_RED "load access fault", PAINT_RED "store access fault",
                                  PAINT_RED "fetch access fault"},
        [OUTCOME_TLB_MISS] = {PAINT_AMBER "load TLB miss", PAINT_AMBER "store TLB miss",
                              PAINT_AMBER "fetch TLB miss"},
    };

    if (mode == MODE_BASE_LIMIT && attempt->outcome == OUTCOME_PAGE_FAULT)
        return PAINT_RED "past the limit";
    return causes[attempt->outcome][attempt->op];
}

void activity_notify(struct activity *activity, const struct event *event)
{
    if (event->kind == EVENT_BEGIN)
        begin_reference(activity, event->begin);
    else if (event->kind == EVENT_ATTEMPT)
        activity->fault = cause_of(event->attempt.result, activity->config->mmu.mode);
    else if (event->kind == EVENT_EVICTION)
        set_page(&activity->latest_victim, event->eviction.dirty ? PAINT_PURPLE : PAINT_GREY,
                 event->eviction.page, event->eviction.dirty ? ", dirty" : ", clean");
    else if (event->kind == EVENT_REFERENCE || event->kind == EVENT_WARM)
        activity->eat_ns =
            counters_eat(activity->run->counters) * (double)activity->config->clock / 1000;
}

static const char *doing(enum cycle_use use, enum os_activity os)
{
    static const char *const uses[CYCLE_USE_COUNT] = {
        [CYCLES_LOOKUP] = PAINT_TEAL "lookup",       [CYCLES_WALK] = PAINT_AMBER "walk",
        [CYCLES_AD_UPDATE] = PAINT_PURPLE "A/D",     [CYCLES_DATA] = PAINT_GREEN "data",
        [CYCLES_DISK_WAIT] = PAINT_GREY "disk wait", [CYCLES_COMPUTE] = PAINT_GREEN "compute",
        [CYCLES_IDLE] = PAINT_GREY "idle",
    };
    static const char *const jobs[] = {
        [OS_NONE] = PAINT_BLUE "command",    [OS_FAULT] = PAINT_BLUE "handler",
        [OS_REFILL] = PAINT_BLUE "refill",   [OS_POLICY] = PAINT_BLUE "policy",
        [OS_DAEMON] = PAINT_BLUE "daemon",   [OS_CLEANER] = PAINT_BLUE "cleaner",
        [OS_SWITCH] = PAINT_BLUE "switch",   [OS_SYSCALL] = PAINT_BLUE "syscall",
        [OS_COMPACT] = PAINT_BLUE "compact", [OS_WAITING] = PAINT_GREY "idle",
    };

    return use == CYCLES_OS ? jobs[os] : uses[use];
}

/* An attempt begins: a new reference, or one that starts again after a fault. */
static void show_attempt(struct activity *activity, unsigned pid)
{
    static const char *const ops[] = {"load", "store", "fetch"};
    const struct reference_event *reference = map_get(&activity->references, pid);

    activity->fault = NULL;
    if (!reference)
        return;
    activity->reference = reference->number;
    set_label(&activity->access, "%s 0x%" PRIx64, ops[reference->op], reference->va);
}

static void show_os(struct activity *activity, const struct os_status *status)
{
    static const char *const colours[] = {PAINT_AMBER, PAINT_TEAL, PAINT_PURPLE, PAINT_GREEN,
                                          PAINT_BLUE};
    static const char *const disk[] = {
        [DISK_READING] = PAINT_GREEN "read", [DISK_WRITING] = PAINT_PURPLE "write"};

    activity->process.text = activity->fault_page.text = NULL;
    if (status->process)
        set_label(&activity->process, "%s%s", colours[status->pid % COUNT_OF(colours)],
                  status->process);
    if (status->fault_page != NO_PAGE)
        set_page(&activity->fault_page, "", status->fault_page, "");
    activity->victim = status->victim_page == NO_PAGE ? NULL : activity->latest_victim.text;
    activity->disk = disk[status->disk];
    activity->pid = status->pid;
    activity->disk_queue = status->disk_queue;
    activity->free_frames = status->free_frames;
    activity->daemon_awake = status->daemon_awake;
    activity->runnable = status->runnable;
    activity->blocked = status->blocked;
    activity->suspended = status->suspended;
}

static void show_eat(struct activity *activity)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    double time = activity->eat_ns;
    size_t unit = 0;

    for (; time >= 1000 && unit + 1 < COUNT_OF(units); unit++)
        time /= 1000;
    activity->eat.text = NULL;
    if (time > 0)
        set_label(&activity->eat, "%.4g%s", time, units[unit]);
}

void activity_begin(struct activity *activity)
{
    if (activity->run->board)
        boot_signals_begin(&activity->hart, activity->run->board);
}

void activity_end(struct activity *activity)
{
    activity->doing = NULL;
    show_eat(activity);
}

void activity_update(struct activity *activity, const struct os_status *status, enum cycle_use use)
{
    activity->doing = doing(use, status->activity);
    if (use == CYCLES_LOOKUP)
        show_attempt(activity, status->pid);
    show_os(activity, status);
    if (activity->run->board)
        boot_signals_update(&activity->hart, activity->run->board);
    show_eat(activity);
}

void activity_shorten(struct activity *activity, cycles_t cycles)
{
    picoseconds_t time;

    if (cycles == 0)
        activity->shortened.text = NULL;
    else if (__builtin_mul_overflow(cycles, activity->config->clock, &time))
        set_label(&activity->shortened, "%s cycles", format_count(cycles).text);
    else
        set_label(&activity->shortened, "%s", format_time(time).text);
}
