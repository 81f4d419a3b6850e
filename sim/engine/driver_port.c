/* The OS's operations on the MMU, as commands at its pins. */
#include "sim/engine/driver.h"

/* Returns cmd_pte_o of the cycle in which the command is carried out. */
static pte_t command(struct driver *driver, enum command_op op, vaddr_t va)
{
    struct clocking *clocking = &driver->clocking;
    struct mmu_pins *pins = &clocking->pins;

    clocking_begin(clocking);
    pins->cmd_op_i = op;
    pins->cmd_va_i = va & driver->xlen_mask;
    for (pins->cmd_valid_i = 1; pins->cmd_valid_i;) {
        if (clocking->stopped || !clocking_settle(clocking))
            return 0;

        bool accepted = pins->cmd_ready_o;

        if ((!accepted && !clocking_may_wait(clocking, "cmd_ready_o")) ||
            !driver_end_cycle(driver, CYCLES_OS))
            return 0;
        pins->cmd_valid_i = !accepted;
    }
    if (!clocking_settle(clocking))
        return 0;

    pte_t pte = pins->cmd_pte_o;

    driver_end_cycle(driver, CYCLES_OS);
    return pte;
}

static void set_context(struct mmu_port *port, const struct mmu_context *context)
{
    struct driver *driver = driver_of(port);
    struct mmu_pins *pins = &driver->clocking.pins;

    port->context = *context;
    pins->mode_i = mode_for(&driver->parameters, context);
    pins->root_i = low_bits(context->root, driver->parameters.pa_bits);
    pins->length_i = context->length & driver->xlen_mask;
    pins->asid_i = low_bits(context->asid, driver->parameters.asid_bits);
    pins->user_i = context->user;
    pins->sum_i = context->sum;
    pins->mxr_i = context->mxr;
    pins->update_ad_i = context->update_ad;
    driver->inputs_applied = false;
    if (driver->transactor)
        transactor_set_context(driver->transactor, context);
}

static void fence(struct mmu_port *port, struct fence fence)
{
    struct driver *driver = driver_of(port);
    struct mmu_pins *pins = &driver->clocking.pins;

    pins->cmd_by_va_i = fence.by_address;
    pins->cmd_by_asid_i = fence.by_asid;
    pins->cmd_asid_i = low_bits(fence.asid, driver->parameters.asid_bits);
    command(driver, CMD_FENCE, fence.va);
}

static void write_tlb(struct mmu_port *port, vaddr_t va, pte_t leaf, unsigned level)
{
    struct driver *driver = driver_of(port);
    struct mmu_pins *pins = &driver->clocking.pins;

    pins->cmd_asid_i = pins->asid_i;
    pins->cmd_level_i = level;
    pins->cmd_pte_i = leaf & driver->xlen_mask;
    command(driver, CMD_WRITE, va);
}

static pte_t read_register(struct mmu_port *port, page_t page)
{
    struct driver *driver = driver_of(port);

    return command(driver, CMD_READ, page << driver->parameters.offset_bits);
}

static void write_register(struct mmu_port *port, page_t page, pte_t pte)
{
    write_tlb(port, page << driver_of(port)->parameters.offset_bits, pte, 0);
}

/* A line in each cycle. The memory system does this, so no watcher hears of the cycles. */
static void snoop(struct mmu_port *port, paddr_t address, uint64_t size)
{
    struct driver *driver = driver_of(port);
    struct mmu_pins *pins = &driver->clocking.pins;
    struct cycle_watcher *watcher = driver->engine.watcher;
    uint64_t line_size = driver->parameters.cache_line_bytes;

    if (watcher && driver->answer_waits)
        driver_pass_cycles(driver, 1, CYCLES_OS);
    driver->engine.watcher = NULL;
    pins->snoop_valid_i = 1;
    for (paddr_t at = address & -line_size; size && at < address + size; at += line_size) {
        clocking_begin(&driver->clocking);
        pins->snoop_addr_i = low_bits(at, driver->parameters.pa_bits);
        driver_pass_cycles(driver, 1, CYCLES_OS);
    }
    pins->snoop_valid_i = 0;
    driver->engine.watcher = watcher;
}

struct mmu_port driver_port(const struct mmu_parameters *parameters)
{
    return (struct mmu_port){set_context,    fence,
                             write_tlb,      read_register,
                             write_register, .snoop = parameters->cache_bytes ? snoop : NULL};
}
