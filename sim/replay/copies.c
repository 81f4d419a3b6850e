#include "sim/replay/copies.h"

#include "model/base/allocate.h"

#include <inttypes.h>

size_t starting_processes(const struct workload *workload)
{
    size_t processes = 0;

    for (size_t i = 0; i < workload->program_count; i++)
        processes += workload->programs[i]->starts_itself;
    return processes;
}

bool copies_check(const struct workload *workload, uint64_t copies, struct error *error)
{
    uint64_t processes = starting_processes(workload);

    if (processes && copies > MAX_PROCESSES / processes)
        return fail(error,
                    "--copies %" PRIu64 " makes more than %u processes; use at most --copies "
                    "%" PRIu64,
                    copies, MAX_PROCESSES, MAX_PROCESSES / processes);
    return true;
}

struct workload copies_of(const struct workload *workload, uint64_t copies)
{
    struct workload result = {
        .programs = allocate(workload->program_count * copies, sizeof(struct program *)),
    };

    for (uint64_t copy = 0; copy < copies; copy++) {
        for (size_t i = 0; i < workload->program_count; i++) {
            if (copy == 0 || workload->programs[i]->starts_itself)
                result.programs[result.program_count++] = workload->programs[i];
        }
    }
    return result;
}
