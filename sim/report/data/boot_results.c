#include "sim/report/data/boot_results.h"

#include "sim/boot/board.h"
#include "sim/host/figures.h"
#include "sim/host/quote.h"
#include "sim/host/words.h"

/* The counters that can be seen from outside a guest. A 0 for any other would be wrong. */
#define SEEN                                                                                       \
    "references reads writes fetches tlb_hits tlb_misses l2_tlb_hits walk_cache_hits pte_reads "   \
    "pte_writes tlb_refills fences page_faults fault_cycles disk_reads disk_writes disk_ops "      \
    "disk_write_ops"

static void keep_if_seen(json_t *results, const char *counter)
{
    if (!word_is_in(word_of(counter), SEEN))
        json_object_del(results, counter);
}

void boot_results_amend(json_t *results, const struct run_view *run)
{
    struct board_status status = board_status(run->board);
    const cycles_t *cycles_in = status.counters->cycles_in;
    double service = nanoseconds(run->config, board_fault_service_cycles(run->board));

#define X(name, meaning) keep_if_seen(results, #name);
    COUNTERS(X)
#undef X
    json_object_set_new(results, "fault_wait_ns", json_real(service));
    json_object_set_new(results, "fault_service_ns", json_real(service));
    json_object_set_new(results, "faults_served", json_count(status.counters->faults_served));
    json_object_set_new(results, "instructions", json_count(status.counters->instructions));
    json_object_set_new(results, "untranslated", json_count(status.counters->untranslated));
    json_object_set_new(results, "cycles_in",
                        json_pack("{s:o, s:o, s:o}", "user", json_count(cycles_in[PRIVILEGE_USER]),
                                  "supervisor", json_count(cycles_in[PRIVILEGE_SUPERVISOR]),
                                  "machine", json_count(cycles_in[PRIVILEGE_MACHINE])));
    json_object_set_new(results, "stale_uses", json_count(status.counters->stale_uses));
    json_object_set_new(results, "ended", json_string(status.ended));
}
