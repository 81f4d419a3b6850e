#include "tests/engine/support/bench.h"

#include "sim/engine/verilog/verilog_device.h"

#include <criterion/criterion.h>

#define MEMORY_CYCLES 2
#define RAM_SIZE      (64 * MB)
#define FIRST_TABLE   (48 * MB)

static void on_pte(struct observer *observer, const struct event *event)
{
    struct bench *bench = CONTAINER_OF(observer, struct bench, observer);
    void (*on_read)(struct bench *) = bench->on_read;

    if (on_read && !event->pte.write && event->pte.address == bench->trap) {
        bench->on_read = NULL;
        on_read(bench);
    }
}

void bench_open(struct bench *bench, struct mmu_config config)
{
    struct rig *rig = &bench->rig;
    struct mmu_parameters parameters = mmu_parameters_for(&config);

    *bench = (struct bench){.rig = {config, {.kind = ENGINE_LOCKSTEP}},
                            .pins = &bench->clocking.pins,
                            .mode = mode_info(config.mode),
                            .next_table = FIRST_TABLE,
                            .observer = {EVENT_BIT(EVENT_PTE), on_pte, NULL}};
    observers_add(&rig->observers, &bench->observer);
    cr_assert(ram_create(&rig->ram, 0, RAM_SIZE, &rig->error));

    struct device *verilog =
        verilog_device_create(&parameters, &(struct verilog_options){0}, &rig->error);
    struct engine_setup setup = rig_setup(rig, MEMORY_CYCLES);
    struct bus bus = {rig->ram,       MEMORY_CYCLES,   bench->mode->pte_size,
                      &rig->counters, &rig->observers, NULL};

    cr_assert_not_null(verilog, "%s", rig->error.message);
    clocking_create(&bench->clocking, &setup, &parameters, &bus,
                    lockstep_device_create(&parameters, verilog, false));
    bench->pins->update_ad_i = 1;
    bench_new_tables(bench, false);
}

void bench_close(struct bench *bench)
{
    clocking_destroy(&bench->clocking);
    ram_destroy(&bench->rig.ram);
}

uint64_t bench_page_size(const struct bench *bench, unsigned level)
{
    return 4 * KB << level * bench->mode->index_bits;
}

pte_t pte_to(paddr_t address, unsigned flags)
{
    return address >> 12 << 10 | flags | V;
}

pte_t bench_peek(const struct bench *bench, paddr_t address)
{
    return ram_read_word(&bench->rig.ram, address, bench->mode->pte_size);
}

void bench_poke(struct bench *bench, paddr_t address, pte_t pte)
{
    ram_write_word(&bench->rig.ram, address, bench->mode->pte_size, pte);
}

static paddr_t new_table(struct bench *bench)
{
    cr_assert_lt(bench->next_table + 4 * KB, RAM_SIZE);
    return bench->next_table += 4 * KB;
}

void bench_new_tables(struct bench *bench, bool keep_tlbs)
{
    bench->pins->root_i = new_table(bench);
    if (!keep_tlbs)
        bench_fence(bench, (struct fence){0});
}

paddr_t bench_pte_place(struct bench *bench, vaddr_t va, unsigned level)
{
    paddr_t table = bench->pins->root_i;

    for (unsigned at = bench->mode->levels - 1;; at--) {
        uint64_t index = va / bench_page_size(bench, at) % (1U << bench->mode->index_bits);
        paddr_t place = table + index * bench->mode->pte_size;

        if (at == level)
            return place;
        if (!bench_peek(bench, place))
            bench_poke(bench, place, pte_to(new_table(bench), 0));
        table = bench_peek(bench, place) >> 10 << 12;
    }
}

paddr_t bench_map(struct bench *bench, vaddr_t va, unsigned level, paddr_t pa, unsigned flags)
{
    paddr_t place = bench_pte_place(bench, va, level);

    bench_poke(bench, place, pte_to(pa, flags));
    return place;
}

void bench_step(struct bench *bench)
{
    struct mmu_pins *pins = bench->pins;
    bool sound = clocking_settle(&bench->clocking) && clocking_may_wait(&bench->clocking, "ready");
    bool request_waits = pins->req_valid_i && !pins->req_ready_o;
    bool command_waits = pins->cmd_valid_i && !pins->cmd_ready_o;

    if (!sound || !clocking_tick(&bench->clocking))
        cr_assert_fail("%s", bench->rig.error.message);
    pins->req_valid_i = request_waits;
    pins->cmd_valid_i = command_waits;
}

void bench_offer_request(struct bench *bench, enum access op, vaddr_t va)
{
    clocking_begin(&bench->clocking);
    bench->pins->req_valid_i = 1;
    bench->pins->req_op_i = op;
    bench->pins->req_va_i = va;
}

void bench_offer_fence(struct bench *bench, struct fence fence)
{
    bench->pins->cmd_valid_i = 1;
    bench->pins->cmd_op_i = CMD_FENCE;
    bench->pins->cmd_by_va_i = fence.by_address;
    bench->pins->cmd_by_asid_i = fence.by_asid;
    bench->pins->cmd_va_i = fence.va;
    bench->pins->cmd_asid_i = fence.asid;
}

void bench_drain(struct bench *bench)
{
    const struct mmu_pins *pins = bench->pins;

    do
        bench_step(bench);
    while (pins->req_valid_i || pins->cmd_valid_i || pins->resp_valid_o || !pins->cmd_ready_o);
}

struct answer bench_translate(struct bench *bench, enum access op, vaddr_t va)
{
    const struct mmu_pins *pins = bench->pins;
    struct counters *counters = &bench->rig.counters;

    counters->pte_reads = counters->pte_writes = 0;
    bench_offer_request(bench, op, va);
    while (pins->req_valid_i || !pins->resp_valid_o)
        bench_step(bench);

    struct answer answer = {pins->resp_cause_o,   pins->resp_va_o,     pins->resp_pa_o,
                            pins->resp_tlb_hit_o, counters->pte_reads, counters->pte_writes};

    bench_drain(bench);
    return answer;
}

void bench_fence(struct bench *bench, struct fence fence)
{
    bench_offer_fence(bench, fence);
    bench_drain(bench);
}
