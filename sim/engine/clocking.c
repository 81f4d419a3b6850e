#include "sim/engine/clocking.h"

#include "model/base/allocate.h"
#include "model/hw/pte_decode.h"
#include "sim/wave/wave_file.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Far more than a design that searches a large TLB one entry at a time would take. */
#define HANG_CYCLES   20000
#define HANG_ACCESSES 1000
/* The waveform of a hang ends this long after the request. */
#define HANG_SHOWN 48

#define DEFAULT_CLOCK 20000

void clocking_create(struct clocking *clocking, const struct engine_setup *setup,
                     const struct mmu_parameters *parameters, const struct bus *bus,
                     struct device *device)
{
    const struct engine_options *options = setup->options;
    bool x86 = parameters->mode == MODE_X86_32;

    *clocking = (struct clocking){
        .pins = {.mode_i = widest_mode(parameters),
                 .resp_ready_i = 1,
                 .data_resp_line_i = allocate(parameters->cache_line_bytes, 1)},
        .device = device,
        .responder = {.bus = *bus,
                      .line_size = parameters->cache_line_bytes,
                      .writable_bits = x86 ? X86_A | X86_D : RISCV_A | RISCV_D,
                      .data_end = setup->data_end ? setup->data_end : UINT64_MAX},
        .setup = *setup,
        .foreign = options->rtl_dir,
    };
    if (options->rtl_dir || options->kind == ENGINE_LOCKSTEP)
        clocking->history = history_create(device->probes, device->probe_count);

    clocking->pins.rst_i = 1;
    if (device->settle(device, &clocking->pins))
        clocking_tick(clocking);
    else
        clocking_fail(clocking, device->complaint);
    clocking->pins.rst_i = 0;
}

void clocking_destroy(struct clocking *clocking)
{
    if (clocking->history)
        history_destroy(clocking->history);
    clocking->device->destroy(clocking->device);
    free(clocking->pins.data_resp_line_i);
}

static cycles_t present_cycle(const struct clocking *clocking)
{
    const struct engine_setup *setup = &clocking->setup;

    return (setup->now ? *setup->now : counters_cycles(setup->counters)) + clocking->age;
}

void clocking_record(struct clocking *clocking)
{
    history_record(clocking->history, present_cycle(clocking));
    if (clocking->age == HANG_SHOWN)
        history_bookmark(clocking->history);
}

/* Returns the end of the message. */
static char *leave_waveform(const struct clocking *clocking)
{
    const struct engine_setup *setup = &clocking->setup;
    struct error error = {0};

    if (!setup->options->failure_wave || !clocking->history)
        return copy_text("");

    char *path = wave_writable_path(setup->options->failure_wave), *layout = wave_layout_path(path);
    char *text = history_write(clocking->history, path, setup->clock ? setup->clock : DEFAULT_CLOCK,
                               clocking->device->differing_pin, &error)
                     ? format_text("\nThe cycles that led to it are in %s; open %s in GTKWave.",
                                   path, layout)
                     : format_text("\nThere is no waveform: %s", error.message);

    free(layout);
    free(path);
    return text;
}

static bool stop(struct clocking *clocking, const char *what)
{
    const uint64_t *number = clocking->setup.reference_number;
    char *ending = leave_waveform(clocking);
    char reference[48] = "";

    if (number && *number)
        snprintf(reference, sizeof reference, ", reference %" PRIu64, *number);
    fail_check(clocking->setup.error, "cycle %" PRIu64 "%s: %s%s", present_cycle(clocking),
               reference, what, ending);
    free(ending);
    clocking->stopped = true;
    return false;
}

bool clocking_fail(struct clocking *clocking, const char *what)
{
    if (clocking->history)
        clocking_record(clocking);
    return stop(clocking, what);
}

bool clocking_may_wait(struct clocking *clocking, const char *awaited)
{
    const struct mmu_pins *pins = &clocking->pins;
    char what[160];

    clocking->unhelped += clocking->responder.use == CYCLES_LOOKUP;
    clocking->accesses += pins->mem_req_ready_i + pins->data_req_ready_i;
    if (clocking->unhelped <= HANG_CYCLES && clocking->accesses <= HANG_ACCESSES)
        return true;

    bool busy = clocking->accesses > HANG_ACCESSES;

    snprintf(what, sizeof what, "the MMU hangs: %s is still low after %d %s", awaited,
             busy ? HANG_ACCESSES : HANG_CYCLES, busy ? "memory accesses" : "cycles");
    if (clocking->history)
        history_rewind(clocking->history);
    clocking->age = 0;
    return stop(clocking, what);
}
