#include "sim/engine/driver.h"

#include "model/base/allocate.h"

#include <stdlib.h>

bool driver_pass_cycles(struct driver *driver, cycles_t cycles, enum cycle_use use)
{
    while (cycles--) {
        if (driver->clocking.stopped || !clocking_settle(&driver->clocking) ||
            !driver_end_cycle(driver, use))
            return false;
    }
    return true;
}

static void idle(struct engine *engine, cycles_t cycles)
{
    struct driver *driver = driver_of(&engine->port);

    clocking_begin(&driver->clocking);
    driver_pass_cycles(driver, cycles, CYCLES_IDLE);
}

static inline void read_answer(struct driver *driver, struct attempt *attempt)
{
    const struct mmu_pins *pins = &driver->clocking.pins;
    struct counters *counters = driver->clocking.setup.counters;

    attempt->outcome = (enum outcome)pins->resp_outcome_o;
    attempt->tlb_hit = pins->resp_tlb_hit_o;
    attempt->pa = attempt->outcome == OUTCOME_DONE ? pins->resp_pa_o : 0;
    counters->l2_tlb_hits += pins->resp_l2_tlb_hit_o;
    counters->walk_cache_hits += pins->resp_walk_cache_hit_o;
    if (!driver->parameters.cache_bytes)
        return;

    bool data_refused = attempt->outcome == OUTCOME_ACCESS_FAULT && pins->data_resp_error_i;

    driver->clocking.pins.data_resp_error_i = 0;
    if (data_refused)
        attempt->pa = driver->clocking.responder.data.address;
    else if (attempt->outcome != OUTCOME_DONE)
        return;
    else if (attempt->op != ACCESS_STORE)
        attempt->value = (uint8_t)pins->resp_data_o;
    counters->cache_hits += pins->resp_cache_hit_o;
    counters->cache_misses += !pins->resp_cache_hit_o;
}

/* Clocks the request in and the answer out, and notes what each cycle was for. */
static bool translate(struct driver *driver, struct attempt *attempt, cycles_t *spent)
{
    struct clocking *clocking = &driver->clocking;
    struct mmu_pins *pins = &clocking->pins;

    for (;;) {
        if (!clocking_settle(clocking))
            return false;

        enum cycle_use use = clocking->responder.use;
        bool accepted = !pins->req_valid_i || pins->req_ready_o;
        bool answered = pins->resp_valid_o && accepted && !driver->answer_waits;

        if (answered && !pins->req_valid_i)
            break;
        if (answered) /* a design that answers in the cycle of the request */
            read_answer(driver, attempt);
        else if (clocking->age &&
                 !clocking_may_wait(clocking, accepted ? "resp_valid_o" : "req_ready_o"))
            return false;
        /* A cycle that only hands over the last answer belongs to that reference. */
        spent[use] += accepted || !driver->answer_waits;
        if (!driver_end_cycle(driver, use))
            return false;
        pins->req_valid_i = !accepted;
        if (answered)
            return true;
        /* Unless it is being checked, our own design need not settle to show its answer. */
        if (pins->resp_valid_o && accepted && !clocking->history)
            break;
    }
    read_answer(driver, attempt);
    driver->answer_waits = true;
    return true;
}

/* A user's design may need the cycles of the data access to get ready again. A boot is too long to
 * clock them for one that is ready already. */
static bool may_rest(const struct driver *driver)
{
    const struct clocking *clocking = &driver->clocking;

    return clocking->setup.guard && !clocking->setup.options->step_idle &&
           clocking->pins.req_ready_o && !responder_has_work(&clocking->responder, &clocking->pins);
}

/* With no data cache, the processor makes the access itself. */
static inline cycles_t access_data(struct driver *driver, struct attempt *attempt)
{
    struct responder *responder = &driver->clocking.responder;

    if (!responder_allows_data(responder, attempt->pa)) {
        clocking_fail(&driver->clocking, responder->complaint);
        return 0;
    }
    if (driver->engine.watcher || (driver->clock_data && !may_rest(driver)))
        driver_pass_cycles(driver, responder->bus.latency, CYCLES_DATA);
    else if (driver->clock_data)
        driver->clocking.served = false; /* it may turn to memory as soon as it is asked */
    return bus_access(&responder->bus, attempt);
}

static inline void offer(struct driver *driver, const struct attempt *attempt)
{
    struct mmu_pins *pins = &driver->clocking.pins;

    pins->req_valid_i = 1;
    pins->req_va_i = attempt->va & driver->xlen_mask;
    pins->req_op_i = attempt->op;
    pins->req_data_i = attempt->op == ACCESS_STORE ? attempt->value : 0;
}

/* Carries on with a request that has been on the pins for `cycles` already. */
static cycles_t finish(struct driver *driver, struct attempt *attempt, cycles_t cycles)
{
    struct clocking *clocking = &driver->clocking;
    cycles_t spent[CYCLES_DATA + 1] = {[CYCLES_LOOKUP] = cycles}, all = 0;

    clocking_begin(clocking);
    clocking->age = cycles;
    if (!clocking->stopped && translate(driver, attempt, spent) &&
        attempt->outcome == OUTCOME_DONE && !driver->parameters.cache_bytes)
        all = access_data(driver, attempt);
    if (clocking->stopped)
        attempt->outcome = OUTCOME_ACCESS_FAULT;
    for (int use = 0; use <= CYCLES_DATA; use++) {
        clocking->setup.counters->cycles_by[use] += spent[use];
        all += spent[use];
    }
    return all;
}

static cycles_t attempt_at_pins(struct engine *engine, struct attempt *attempt)
{
    struct driver *driver = driver_of(&engine->port);

    offer(driver, attempt);
    return finish(driver, attempt, 0);
}

/* The same, with less ado for the common case: a hit, in a cycle that nobody looks into. */
static cycles_t attempt_quickly(struct engine *engine, struct attempt *attempt)
{
    struct driver *driver = driver_of(&engine->port);
    struct clocking *clocking = &driver->clocking;
    struct mmu_pins *pins = &clocking->pins;
    struct device *device = clocking->device;
    struct bus *bus = &clocking->responder.bus;

    offer(driver, attempt);
    if (!pins->req_ready_o || clocking->stopped || engine->watcher)
        return finish(driver, attempt, 0);
    if (!(driver->inputs_applied || device->settle(device, pins)) || !device->cycle(device, pins))
        clocking_fail(clocking, device->complaint);
    driver->inputs_applied = true;
    pins->req_valid_i = 0;
    clocking->served = false;
    if (!pins->resp_valid_o || pins->resp_outcome_o != OUTCOME_DONE ||
        pins->resp_pa_o >= clocking->responder.data_end || clocking->stopped) {
        driver->answer_waits = false;
        return finish(driver, attempt, 1);
    }
    driver->answer_waits = true;
    attempt->outcome = OUTCOME_DONE;
    attempt->tlb_hit = pins->resp_tlb_hit_o;
    attempt->pa = pins->resp_pa_o;
    bus->counters->cycles_by[CYCLES_LOOKUP]++;
    return 1 + bus_access(bus, attempt);
}

static cycles_t attempt_in_either_view(struct engine *engine, struct attempt *attempt)
{
    struct driver *driver = driver_of(&engine->port);

    if (engine->watcher || driver->clock_data)
        return attempt_at_pins(engine, attempt);
    if (driver->answer_waits)
        idle(engine, 1);
    return transactor_attempt(driver->transactor, attempt);
}

static void destroy(struct engine *engine)
{
    struct driver *driver = driver_of(&engine->port);

    clocking_destroy(&driver->clocking);
    if (driver->transactor)
        transactor_destroy(driver->transactor);
    free(driver->transactor);
    free(driver);
}

/* Lockstep's second half, the twin, would only repeat the first in the waveform of a run. */
static size_t count_mmu_probes(const struct device *device)
{
    size_t count = 0;

    while (count < device->probe_count && strncmp(device->probes[count].name, "mmu.", 4) == 0)
        count++;
    return count;
}

struct engine *driver_create(const struct engine_setup *setup,
                             const struct mmu_parameters *parameters, const struct bus *bus,
                             struct device *device, struct transactor *transactor)
{
    struct driver *driver = allocate(1, sizeof *driver);

    driver->engine = (struct engine){
        .port = driver_port(parameters),
        .attempt = transactor ? attempt_in_either_view : attempt_at_pins,
        .idle = idle,
        .destroy = destroy,
        .attempt_age = setup->options->rtl_dir ? &driver->clocking.age : NULL,
        .probes = device->probes,
        .probe_count = count_mmu_probes(device),
    };
    driver->parameters = *parameters;
    driver->transactor = transactor;
    driver->xlen_mask = low_bits(UINT64_MAX, parameters->xlen);
    driver->clock_data = setup->options->step_idle || setup->options->rtl_dir;
    if (device->cycle && !driver->clock_data && !parameters->cache_bytes)
        driver->engine.attempt = attempt_quickly;
    clocking_create(&driver->clocking, setup, parameters, bus, device);
    if (!driver->clocking.stopped)
        return &driver->engine;
    destroy(&driver->engine);
    return NULL;
}
