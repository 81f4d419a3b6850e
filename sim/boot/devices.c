#include "sim/boot/devices.h"

#include "model/dev/board/addresses.h"

static void set_hart_pin(void *core, unsigned pin, bool high)
{
    core_set_line(core, (enum interrupt)pin, high);
}

static struct wire to_hart(struct core *core, enum interrupt pin)
{
    return (struct wire){set_hart_pin, core, pin};
}

void devices_connect(struct devices *devices)
{
    struct core *core = devices->core;

    devices->plic.contexts[PLIC_MACHINE].output = to_hart(core, INTERRUPT_M_EXTERNAL);
    devices->plic.contexts[PLIC_SUPERVISOR].output = to_hart(core, INTERRUPT_S_EXTERNAL);
    devices->clint = (struct clint){
        .now = core_clock(core),
        .clock = devices->config->clock,
        .timers = devices->timers,
        .software_interrupt = to_hart(core, INTERRUPT_M_SOFTWARE),
        .timer_interrupt = to_hart(core, INTERRUPT_M_TIMER),
    };
    devices->uart = (struct uart){
        .now = core_clock(core),
        .timers = devices->timers,
        .port = devices->console,
        .interrupt = plic_input(&devices->plic, UART_INTERRUPT),
    };
    devices->disk = (struct virtio_disk){
        .now = core_clock(core),
        .ram = devices->ram,
        .drive = devices->drive,
        .counters = core_counters(core),
        .interrupt = plic_input(&devices->plic, VIRTIO_INTERRUPT),
    };
    clint_reset(&devices->clint);
    uart_reset(&devices->uart);
    virtio_disk_reset(&devices->disk, devices->config, devices->timers);
}

static bool plic_may_interrupt(const struct devices *devices, unsigned context)
{
    const struct plic *plic = &devices->plic;

    return (devices->uart.listen.set && plic_passes(plic, UART_INTERRUPT, context)) ||
           (virtio_disk_requests(&devices->disk) && plic_passes(plic, VIRTIO_INTERRUPT, context));
}

bool devices_may_interrupt(const struct devices *devices, uint64_t lines)
{
    return (lines >> INTERRUPT_M_TIMER & 1 && devices->clint.alarm.set) ||
           (lines >> INTERRUPT_M_EXTERNAL & 1 && plic_may_interrupt(devices, PLIC_MACHINE)) ||
           (lines >> INTERRUPT_S_EXTERNAL & 1 && plic_may_interrupt(devices, PLIC_SUPERVISOR));
}

void devices_accept(struct devices *devices, struct verdict verdict)
{
    if (verdict.kind == VERDICT_NONE || devices->verdict.kind != VERDICT_NONE)
        return;
    devices->verdict = verdict;
    core_end(devices->core, verdict.kind == VERDICT_PASS ? ENDED_POWEROFF : ENDED_FAILED);
}

bool devices_load(struct devices *devices, paddr_t address, unsigned size, uint64_t *value)
{
    if (address - CLINT_BASE < CLINT_SIZE)
        return clint_load(&devices->clint, address - CLINT_BASE, size, value);
    if (address - PLIC_BASE < PLIC_SIZE)
        return plic_load(&devices->plic, address - PLIC_BASE, size, value);
    if (address - VIRTIO_BASE < VIRTIO_SIZE)
        return virtio_disk_load(&devices->disk, address - VIRTIO_BASE, size, value);
    if (address - UART_BASE < UART_SIZE) {
        *value = uart_load(&devices->uart, address - UART_BASE);
        return true;
    }
    *value = 0;
    return address - TEST_BASE < TEST_SIZE;
}

static bool store_to_clint(struct devices *devices, uint64_t offset, unsigned size, uint64_t value)
{
    uint64_t adjustment = devices->clint.adjustment;
    bool taken = clint_store(&devices->clint, offset, size, value);

    if (devices->clint.adjustment != adjustment)
        core_time_changed(devices->core);
    return taken;
}

bool devices_store(struct devices *devices, paddr_t address, unsigned size, uint64_t value)
{
    if (size < 8)
        value &= (UINT64_C(1) << 8 * size) - 1;
    if (address - CLINT_BASE < CLINT_SIZE)
        return store_to_clint(devices, address - CLINT_BASE, size, value);
    if (address - PLIC_BASE < PLIC_SIZE)
        return plic_store(&devices->plic, address - PLIC_BASE, size, value);
    if (address - VIRTIO_BASE < VIRTIO_SIZE)
        return virtio_disk_store(&devices->disk, address - VIRTIO_BASE, size, value);
    if (address - UART_BASE < UART_SIZE) {
        uart_store(&devices->uart, address - UART_BASE, (uint8_t)value);
        return true;
    }
    if (address == TEST_BASE)
        devices_accept(devices, test_device_store((uint32_t)value));
    return address - TEST_BASE < TEST_SIZE;
}
