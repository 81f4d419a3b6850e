/* The loop that runs the hart: instructions, and between them timers, interrupts and traps. */
#include "model/cpu/execute.h"
#include "sim/boot/core/access.h"
#include "sim/boot/core/quick.h"

enum { A1 = 11, A2 = 12 };

#define EXTERNAL_INTERRUPTS (1U << INTERRUPT_M_EXTERNAL | 1U << INTERRUPT_S_EXTERNAL)

static bool is_running(const struct core *core)
{
    return core->ending == ENDED_NOT && !failed(core->setup.error);
}

/* Until the pause, or an instruction that is not plain. Returns what became of the last. */
__attribute__((noinline, flatten)) static enum step run_instructions(struct core *core)
{
    enum step step;

    do {
        vaddr_t pc = core->hart.pc;
        uint32_t bits, fetched;

        if (__builtin_expect(quick_may_fetch(core, pc), true)) {
            bits = quick_fetch(core, pc);
        } else {
            quick_settle(core);
            if (core->now >= core->pause_at)
                return STEP_PLAIN;
            if (!access_fetch(core, &fetched))
                return STEP_RAISED;
            bits = fetched;
        }

        struct instruction *decoded = &core->decoded[pc / 2 % DECODED_COUNT];

        if (__builtin_expect(decoded->bits != bits, false))
            *decoded = decode(bits);
        step = hart_execute(&core->hart, decoded);
    } while (step == STEP_PLAIN);
    return step;
}

static void take_trap(struct core *core, uint64_t cause, uint64_t value)
{
    core->last_trap = hart_trap(&core->hart, cause, value);
    core_settle(core); /* from here on the cycles are the handler's */
    core->traps++;
    core->counters.page_faults += is_page_fault(cause);
    fault_times_trap(core);
    stuck_note_trap(core);
}

static void fire_timers(struct core *core)
{
    while (timers_are_due(core->setup.timers, core->now)) {
        timers_fire_next(core->setup.timers);
        core_device_acted(core);
    }
}

static bool interrupt_may_come(const struct core *core)
{
    struct board_port *board = core->setup.board;
    uint64_t enabled = core->hart.csr.mie;

    if ((enabled & MIP_STIP) && core->stimecmp.set)
        return true;
    if (core->setup.timers->next_due == NEVER)
        enabled &= EXTERNAL_INTERRUPTS;
    return enabled && (!board->may_interrupt || board->may_interrupt(board, enabled));
}

/* Lets time pass until the next timer. False if no interrupt can ever come. */
static bool wait_once(struct core *core)
{
    struct board_port *board = core->setup.board;
    cycles_t until = core->setup.timers->next_due;

    if (!interrupt_may_come(core))
        return false;
    if (board->wait && board->wait(board, until))
        return true;
    if (until == NEVER)
        return false;

    bool for_disk = board->disk_is_busy && board->disk_is_busy(board);

    core_spend(core, for_disk ? CYCLES_DISK_WAIT : CYCLES_IDLE, until - core->now);
    return true;
}

static void wait_for_interrupt(struct core *core)
{
    core->waiting = true;
    for (fire_timers(core); is_running(core) && !hart_is_wanted(&core->hart); fire_timers(core)) {
        if (!wait_once(core))
            stuck_in_wfi(core);
    }
    core->waiting = false;
}

static void follow_step(struct core *core, enum step step)
{
    struct hart *hart = &core->hart;
    enum privilege ran_in = core->settled.privilege;

    core_settle(core);
    if (step != STEP_RAISED && core->fault_times.retried)
        fault_times_complete(core);
    if (step == STEP_RAISED && is_running(core)) {
        take_trap(core, hart->raised.cause, hart->raised.value);
    } else if (step == STEP_RETURNED) {
        fault_times_return(core, ran_in);
        stuck_note_return(core);
    } else if (step == STEP_WAITING) {
        wait_for_interrupt(core);
    }
}

/* Between instructions. */
static void look_around(struct core *core)
{
    uint64_t interrupt;

    if (core->restart_wanted)
        core_zero_counters(core);
    access_follow_hart(core);
    fire_timers(core);
    if (is_running(core) && hart_is_wanted(&core->hart) &&
        (interrupt = hart_interrupt(&core->hart))) {
        take_trap(core, interrupt, 0);
        access_follow_hart(core);
    }
    core->pause_at = core->fault_times.retried ? core->now + 1 : core->setup.timers->next_due;
    if (core->quick.shortcuts)
        quick_allow(core);
}

enum ending core_run(struct core *core, vaddr_t pc, uint64_t a1, uint64_t a2)
{
    core->hart.pc = pc & ~UINT64_C(1);
    core->hart.x[A1] = a1;
    core->hart.x[A2] = a2;
    for (look_around(core); is_running(core); look_around(core))
        follow_step(core, run_instructions(core));
    if (core->warming_up)
        core_zero_counters(core);
    core_settle(core);
    core->finished = true;
    return failed(core->setup.error) ? ENDED_NOT : core->ending;
}
