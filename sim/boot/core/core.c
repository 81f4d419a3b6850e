/* Putting a core together, and what it shows to the board. */
#include "model/base/allocate.h"
#include "sim/boot/core/access.h"
#include "sim/boot/core/fence_check.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#define MOST_ASID_BITS 16

/* ---- Time and interrupts ---- */

static cycles_t read_cycles(struct hart *hart)
{
    core_settle(core_of(hart));
    return core_of(hart)->now;
}

static uint64_t read_time(struct hart *hart)
{
    struct board_port *board = core_of(hart)->setup.board;

    core_settle(core_of(hart));
    return board->time(board);
}

static void set_stimecmp_timer(struct hart *hart)
{
    struct core *core = core_of(hart);
    struct board_port *board = core->setup.board;

    hart->timer_fired = read_time(hart) >= hart->csr.stimecmp;

    cycles_t due = board->cycle_of_time(board, hart->csr.stimecmp);

    if (!hart->timer_fired && due != NEVER && (hart->csr.menvcfg & MENVCFG_STCE))
        timer_set(core->setup.timers, &core->stimecmp, due);
    else
        timer_cancel(core->setup.timers, &core->stimecmp);
}

static void stimecmp_reached(struct timer *timer)
{
    CONTAINER_OF(timer, struct core, stimecmp)->hart.timer_fired = true;
}

void core_time_changed(struct core *core)
{
    set_stimecmp_timer(&core->hart);
    core_pause(core);
}

void core_set_line(struct core *core, enum interrupt line, bool high)
{
    core->hart.lines = (core->hart.lines & ~(UINT64_C(1) << line)) | (uint64_t)high << line;
    core_pause(core);
}

void core_device_acted(struct core *core)
{
    core->hart.reservation = NO_RESERVATION;
    if (core->fence_check)
        fence_check_device(core->fence_check);
    core_pause(core);
}

/* ---- Creation ---- */

/* satp has as many bits as it takes to tell the ASIDs apart. */
static unsigned asid_bits(uint64_t asids)
{
    unsigned bits = 0;

    while (bits < MOST_ASID_BITS && UINT64_C(1) << bits < asids)
        bits++;
    return bits;
}

struct core *core_create(const struct core_setup *setup)
{
    static const struct hart_port port = {access_load,       access_store, access_modify,
                                          access_fence,      read_cycles,  read_time,
                                          set_stimecmp_timer};
    const struct config *config = setup->config;
    struct core *core = allocate(1, sizeof *core);

    core->setup = *setup;
    core->guard.allows = access_guard_walk;
    core->engine = engine_create(&(struct engine_setup){
        .options = setup->engine,
        .mmu = &config->mmu,
        .memory_cycles = config_cycles(config, config->memory_time),
        .ram = setup->ram,
        .guard = &core->guard,
        .counters = &core->counters,
        .observers = &core->observers,
        .error = setup->error,
        .reference_number = &core->references,
        .now = &core->now,
        .clock = config->clock,
    });
    if (!core->engine) {
        free(core);
        return NULL;
    }
    hart_init(&core->hart, &port, SATP_SV39 + mode_info(config->mmu.mode)->levels - 3,
              asid_bits(config->mmu.asids));
    core->quick.shortcuts = core->engine->shortcuts;
    core->stimecmp.fire = stimecmp_reached;
    core->settled.privilege = core->hart.privilege;
    core->warming_up = config->warmup > 0;
    if (setup->check_fences)
        core->fence_check = fence_check_create(core);
    return core;
}

void core_destroy(struct core *core)
{
    if (!core)
        return;
    timer_cancel(core->setup.timers, &core->stimecmp);
    core->engine->destroy(core->engine);
    fence_check_destroy(core->fence_check);
    free(core->stuck.why);
    free(core);
}

struct observers *core_observers(struct core *core)
{
    return &core->observers;
}

void core_end(struct core *core, enum ending ending)
{
    if (core->ending == ENDED_NOT)
        core->ending = ending;
    core_pause(core);
}

/* ---- Views ---- */

const cycles_t *core_clock(const struct core *core)
{
    return &core->now;
}

struct engine *core_engine(const struct core *core)
{
    return core->engine;
}

struct core_status core_status(struct core *core)
{
    core_settle(core);
    return (struct core_status){
        .pc = core->hart.pc,
        .privilege = core->hart.privilege,
        .satp = core->hart.csr.satp,
        .references = core->references,
        .waiting = core->waiting,
        .last_trap = core->last_trap,
        .traps = core->traps,
    };
}

const char *core_why_stuck(const struct core *core)
{
    return core->stuck.why;
}

struct place core_place(const struct core *core, vaddr_t pc)
{
    struct board_port *board = core->setup.board;
    uint64_t offset = 0;
    const char *symbol = board->symbol ? board->symbol(board, pc, &offset) : NULL;
    struct place place;

    if (!symbol)
        snprintf(place.text, sizeof place.text, "pc 0x%" PRIx64, pc);
    else if (!offset)
        snprintf(place.text, sizeof place.text, "pc 0x%" PRIx64 " <%.100s>", pc, symbol);
    else
        snprintf(place.text, sizeof place.text, "pc 0x%" PRIx64 " <%.100s+0x%" PRIx64 ">", pc,
                 symbol, offset);
    /* The name comes from the user's file, and goes to a terminal. */
    for (char *letter = place.text; *letter; letter++) {
        if (iscntrl((unsigned char)*letter))
            *letter = '?';
    }
    return place;
}
