#include "sim/report/data/results.h"

#include "sim/host/quote.h"

const char *cycle_use_name(enum cycle_use use, bool has_tlb)
{
#define X(NAME, name, meaning) meaning,
    static const char *const meanings[] = {CYCLE_USES(X)};
#undef X

    return use == CYCLES_LOOKUP && !has_tlb ? "address checks" : meanings[use];
}

const char *process_end_name(enum process_end end)
{
    static const char *const names[] = {"exited", "segfault", "protection", "killed"};

    return names[end];
}

const char *fault_kind_name(enum fault_kind kind)
{
    static const char *const names[] = {"none", "minor", "major", "invalid"};

    return names[kind];
}

const char *access_name(enum access op)
{
    static const char *const names[] = {"read", "write", "fetch"};

    return names[op];
}

static void set_real(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, json_real(value));
}

json_t *counters_json(const struct counters *counters, const struct config *config)
{
    json_t *results = json_object(), *cycles_by = json_object();
    cycles_t cycles = counters_cycles(counters);

#define X(name, meaning) json_object_set_new(results, #name, json_count(counters->name));
    COUNTERS(X)
#undef X
#define X(NAME, name, meaning)                                                                     \
    json_object_set_new(cycles_by, #name, json_count(counters->cycles_by[CYCLES_##NAME]));
    CYCLE_USES(X)
#undef X
    json_object_set_new(results, "cycles", json_count(cycles));
    json_object_set_new(results, "cycles_by", cycles_by);

    set_real(results, "eat_cycles", counters_eat(counters));
    set_real(results, "eat_ns", nanoseconds(config, counters_eat(counters)));
    set_real(results, "time_ns", nanoseconds(config, (double)cycles));
    set_real(results, "cpu_utilization", counters_utilization(counters));
    set_real(results, "tlb_hit_ratio", counters_hit_ratio(counters));
    set_real(results, "fault_rate", ratio(counters->page_faults, counters->references));
    set_real(results, "fault_wait_ns",
             nanoseconds(config, ratio(counters->fault_cycles, counters->page_faults)));
    json_object_set_new(results, "tlb_reach", json_count(tlb_reach(&config->mmu)));
    if (config->clock_from_synthesis) {
        json_object_set_new(results, "lut4", json_count(config->fpga.lut4));
        json_object_set_new(results, "ff", json_count(config->fpga.ff));
        json_object_set_new(results, "block_rams", json_count(config->fpga.block_rams));
        set_real(results, "mhz", fpga_mhz(&config->fpga));
        json_object_set_new(results, "mhz_estimated", json_count(!config->fpga.fits));
    }
    return results;
}

static json_t *process_json(const struct process_result *process)
{
    json_t *object = json_object();

    json_object_set_new(object, "name", json_text(process->name));
    json_object_set_new(object, "status", json_string(process_end_name(process->end)));
    json_object_set_new(object, "reason",
                        process->reason ? json_text(process->reason) : json_null());
#define SET(member) json_object_set_new(object, #member, json_count(process->member))
    SET(pid);
    SET(references);
    SET(tlb_misses);
    SET(page_faults);
    SET(major_faults);
    SET(minor_faults);
    SET(peak_frames);
    SET(cpu_cycles);
    SET(started);
    SET(ended);
#undef SET
    json_object_set_new(object, "admitted",
                        process->admitted == NEVER ? json_null() : json_count(process->admitted));
    return object;
}

json_t *results_json(const struct run_view *run)
{
    json_t *results = counters_json(run->counters, run->config), *list = json_array();
    size_t count;
    const struct process_result *processes = run->processes(run, &count);

    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, process_json(&processes[i]));
    json_object_set_new(results, "processes", list);
    return results;
}

void print_json(FILE *file, const json_t *value)
{
    json_dumpf(value, file, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    fputc('\n', file);
}
