#include "sim/engine/model_engine.h"

#include "model/base/allocate.h"
#include "model/hw/transaction.h"
#include "sim/engine/device/device.h"

#include <stdlib.h>

struct model_engine {
    struct engine engine;
    struct transactor transactor;
    struct device *names; /* never clocked: its probes lead to what the transactor stores */
};

static struct transactor *transactor_of(struct mmu_port *port)
{
    return &CONTAINER_OF(port, struct model_engine, engine.port)->transactor;
}

static cycles_t attempt(struct engine *engine, struct attempt *attempt)
{
    return transactor_attempt(transactor_of(&engine->port), attempt);
}

/* Transactions have no clock. */
static void idle(struct engine *engine, cycles_t cycles)
{
    (void)engine, (void)cycles;
}

static void set_context(struct mmu_port *port, const struct mmu_context *context)
{
    port->context = *context;
    transactor_set_context(transactor_of(port), context);
}

static void fence(struct mmu_port *port, struct fence fence)
{
    struct mmu *mmu = &transactor_of(port)->mmu;

    fence.asid = (unsigned)low_bits(fence.asid, mmu->parameters.asid_bits);
    paging_fence(&mmu->paging, fence);
}

static void write_tlb(struct mmu_port *port, vaddr_t va, pte_t leaf, unsigned level)
{
    struct transactor *transactor = transactor_of(port);

    paging_refill(&transactor->mmu.paging, va, transactor->request.context.asid, leaf, level);
}

static pte_t *register_of(struct mmu_port *port, page_t page)
{
    struct mmu *mmu = &transactor_of(port)->mmu;

    return register_for(&mmu->register_table, page << mmu->parameters.offset_bits);
}

static pte_t read_register(struct mmu_port *port, page_t page)
{
    return *register_of(port, page);
}

static void write_register(struct mmu_port *port, page_t page, pte_t pte)
{
    *register_of(port, page) = pte;
}

static void snoop(struct mmu_port *port, paddr_t address, uint64_t size)
{
    data_cache_snoop(&transactor_of(port)->mmu.data_cache, address, size);
}

static void destroy(struct engine *engine)
{
    struct model_engine *model = CONTAINER_OF(engine, struct model_engine, engine);

    if (model->names)
        model->names->destroy(model->names);
    transactor_destroy(&model->transactor);
    free(model);
}

struct engine *model_engine_create(const struct mmu_parameters *parameters, const struct bus *bus,
                                   bool stores)
{
    struct model_engine *model = allocate(1, sizeof *model);

    model->engine = (struct engine){
        .port = {set_context, fence, write_tlb, read_register, write_register,
                 .snoop = parameters->cache_bytes ? snoop : NULL},
        .attempt = attempt,
        .idle = idle,
        .destroy = destroy,
        .shortcuts = &model->transactor.shortcuts,
    };
    transactor_create(&model->transactor, parameters, bus);
    if (stores) {
        model->names = twin_device_create(&model->transactor.mmu, "mmu");
        model->engine.probes = model->names->probes;
        model->engine.probe_count = model->names->probe_count;
    }
    return &model->engine;
}
