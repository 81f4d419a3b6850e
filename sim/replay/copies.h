/* --copies: the same workload at a higher degree of multiprogramming. */
#pragma once

#include "model/workload.h"

size_t starting_processes(const struct workload *workload);

/* Refuses more processes than the machine can hold. */
bool copies_check(const struct workload *workload, uint64_t copies, struct error *error);

/* A workload that starts each process `copies` times. It shares the programs, and each copy opens
 * their traces anew. Release it with free(result.programs). */
struct workload copies_of(const struct workload *workload, uint64_t copies);
