#include "sim/engine/verify/verify.h"

#include "model/base/random.h"
#include "sim/engine/verify/cases.h"
#include "sim/engine/verify/shrink.h"
#include "sim/engine/verify/spike.h"
#include "sim/engine/verify/traffic.h"
#include "sim/engine/verify/variants.h"
#include "sim/engine/verilog/verilog_device.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define WAVE_CLOCK 20000 /* picoseconds */
/* The first random scripts are tame, so that a plain fault gets a plain story. */
#define TAME_SCRIPTS 8

#define SPIKE_CHECK  "vectors_from_spike"
#define RANDOM_CHECK "random_traffic"

struct bench {
    struct device *device;
    struct mmu twin; /* on --engine model */
    struct mmu_parameters parameters;
    struct sentence coverage;
};

static bool bench_open(struct bench *bench, struct verification *v)
{
    if (v->coverage)
        bench->coverage = say("%s-%" PRIu64 ".dat", v->coverage, v->tally.cycles);

    struct verilog_options verilog = {.rtl_dir = v->engine->rtl_dir,
                                      .internals = v->internals,
                                      .brief = v->internals,
                                      .coverage = v->coverage ? bench->coverage.text : NULL,
                                      .quiet = v->quiet};

    bench->parameters = mmu_parameters_for(&v->mmu);
    if (v->engine->kind == ENGINE_MODEL) {
        mmu_create(&bench->twin, &bench->parameters);
        bench->device = twin_device_create(&bench->twin, "mmu");
        return true;
    }
    bench->device = verilog_device_create(&bench->parameters, &verilog, &v->error);
    if (bench->device && v->engine->kind == ENGINE_LOCKSTEP)
        bench->device = lockstep_device_create(&bench->parameters, bench->device, v->internals);
    return bench->device;
}

static void bench_close(struct bench *bench, const struct verification *v)
{
    bench->device->destroy(bench->device);
    if (v->engine->kind == ENGINE_MODEL)
        mmu_destroy(&bench->twin);
}

/* On a new device. If there can be none, the verification's error is set and nothing is broken. */
static struct performance perform(struct verification *v, const struct script *script,
                                  struct tally *tally)
{
    struct performance performance = {.script = script, .tally = tally};
    struct bench bench;

    if (!failed(&v->error) && bench_open(&bench, v)) {
        performance.device = bench.device;
        play(&performance);
        bench_close(&bench, v);
    }
    return performance;
}

/* Takes over the script's steps. */
static bool passes(struct verification *v, const char *check, struct script script)
{
    struct performance performance = perform(v, &script, &v->tally);

    if (performance.ruling.broken && !v->check) {
        v->check = check;
        v->ruling = performance.ruling;
        v->script = script;
        v->script.count = performance.steps_begun;
    } else {
        free(script.steps);
    }
    return !performance.ruling.broken && !failed(&v->error);
}

static void count(struct verification *v, bool passed)
{
    ++*(passed ? &v->passed : &v->failed);
}

static bool passes_random_traffic(struct verification *v)
{
    uint64_t before = v->tally.cycles, seeds = v->seed;
    bool passed = true;

    for (unsigned number = 0; passed && v->tally.cycles - before < v->cycles; number++)
        passed = passes(v, RANDOM_CHECK,
                        random_script(&v->mmu, random_next(&seeds), number < TAME_SCRIPTS));
    return passed;
}

const char *check_name(size_t index)
{
    struct mmu_config has_every_case = variant_every_cache();

    if (index < 2)
        return index ? SPIKE_CHECK : RANDOM_CHECK;

    const struct directed_case *directed = directed_case(&has_every_case, index - 2);

    return directed ? directed->name : NULL;
}

static bool is_wanted(const struct verification *v, const char *check)
{
    bool wanted = v->only_count == 0;

    for (size_t i = 0; i < v->only_count; i++)
        wanted |= strstr(check, v->only[i]) != NULL;
    return wanted;
}

void verify(struct verification *v)
{
    const struct directed_case *directed;

    for (size_t i = 0; (directed = directed_case(&v->mmu, i)); i++) {
        if (is_wanted(v, directed->name))
            count(v, passes(v, directed->name, directed_script(&v->mmu, directed, v->seed)));
    }
    if (is_wanted(v, SPIKE_CHECK) && spike_suits(&v->mmu))
        count(v, passes(v, SPIKE_CHECK, spike_script(&v->mmu, v->seed, &v->error)));
    if (is_wanted(v, RANDOM_CHECK) && v->cycles)
        count(v, passes_random_traffic(v));
}

void verification_clear(struct verification *v)
{
    free(v->script.steps);
}

static size_t steps_to_failure(void *context, const struct script *script, uint64_t *cycles)
{
    struct verification *v = context;
    struct tally tally = {0};
    struct performance performance = perform(v, script, &tally);

    *cycles += tally.cycles;
    return performance.ruling.broken ? performance.steps_begun : 0;
}

/* A result that is written down holds only for the whole of its script. */
void verification_shrink(struct verification *v)
{
    size_t kept = 0;

    if (v->ruling.broken == RULE_CASE)
        return;
    for (size_t i = 0; i < v->script.count; i++) {
        v->script.steps[i].expected.known = false;
        if (v->script.steps[i].kind != STEP_PEEK)
            v->script.steps[kept++] = v->script.steps[i];
    }
    v->script.count = kept;
    shrink(&v->script, steps_to_failure, v);
    v->ruling = perform(v, &v->script, &(struct tally){0}).ruling;
}

bool verification_retell(struct verification *v, FILE *story, const char *wave, struct error *error)
{
    struct performance performance = {&v->script, .tally = &(struct tally){0}, .story = story};
    struct bench bench;

    v->internals |= wave != NULL;
    if (!bench_open(&bench, v))
        return fail(error, "%s", v->error.message);
    performance.device = bench.device;
    performance.history = history_create(bench.device->probes, bench.device->probe_count);
    play(&performance);
    if (wave)
        history_write(performance.history, wave, WAVE_CLOCK, bench.device->differing_pin, error);
    history_destroy(performance.history);
    bench_close(&bench, v);
    return !failed(error);
}
