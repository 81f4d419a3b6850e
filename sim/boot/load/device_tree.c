#include "sim/boot/load/device_tree.h"

#include "model/cpu/privilege.h"
#include "model/dev/board/addresses.h"
#include "model/dev/board/clint.h"
#include "model/dev/board/plic.h"
#include "model/dev/board/verdict.h"

#include <inttypes.h>
#include <libfdt.h>
#include <stdio.h>
#include <stdlib.h>

/* The numbers by which nodes refer to each other. */
enum { HART_HANDLE = 1, PLIC_HANDLE, TEST_HANDLE };

enum { PAGE = 4096, UART_CLOCK = 3686400 };

#define EXTENSIONS "i\0m\0a\0f\0d\0c\0zicntr\0zicsr\0zifencei\0sstc"
#define ISA        "rv64imafdc_zicntr_zicsr_zifencei_sstc"

/* `texts` is a literal, with \0 between its parts. */
#define PUT_TEXTS(tree, name, texts) fdt_property(tree, name, texts, sizeof(texts))

static void put_text(void *tree, const char *name, const char *text)
{
    fdt_property(tree, name, text, (int)strlen(text) + 1);
}

static void put_flag(void *tree, const char *name)
{
    fdt_property(tree, name, "", 0);
}

static void put_cell_sizes(void *tree, uint32_t address, uint32_t size)
{
    fdt_property_u32(tree, "#address-cells", address);
    fdt_property_u32(tree, "#size-cells", size);
}

static void begin_device(void *tree, const char *kind, paddr_t base, uint64_t size)
{
    fdt64_t range[] = {cpu_to_fdt64(base), cpu_to_fdt64(size)};
    char name[48];

    snprintf(name, sizeof name, "%s@%" PRIx64, kind, base);
    fdt_begin_node(tree, name);
    fdt_property(tree, "reg", range, sizeof range);
}

static void put_controller(void *tree, uint32_t handle)
{
    put_flag(tree, "interrupt-controller");
    fdt_property_u32(tree, "#address-cells", 0);
    fdt_property_u32(tree, "#interrupt-cells", 1);
    fdt_property_u32(tree, "phandle", handle);
}

static void put_hart_interrupts(void *tree, enum interrupt first, enum interrupt second)
{
    fdt32_t cells[] = {cpu_to_fdt32(HART_HANDLE), cpu_to_fdt32(first), cpu_to_fdt32(HART_HANDLE),
                       cpu_to_fdt32(second)};

    fdt_property(tree, "interrupts-extended", cells, sizeof cells);
}

static void put_plic_interrupt(void *tree, uint32_t source)
{
    fdt_property_u32(tree, "interrupt-parent", PLIC_HANDLE);
    fdt_property_u32(tree, "interrupts", source);
}

static void put_chosen(void *tree, const struct tree_facts *facts)
{
    fdt_begin_node(tree, "chosen");
    put_text(tree, "stdout-path", "/soc/serial@10000000");
    /* Without a seed, a program that asks for random bytes waits while Linux gathers some. */
    PUT_TEXTS(tree, "rng-seed", "always the same, so that runs repeat exactly");
    if (facts->command_line)
        put_text(tree, "bootargs", facts->command_line);
    if (facts->initrd_size) {
        fdt_property_u64(tree, "linux,initrd-start", facts->initrd);
        fdt_property_u64(tree, "linux,initrd-end", facts->initrd + facts->initrd_size);
    }
    fdt_end_node(tree);
}

static void put_hart(void *tree, enum mode mode)
{
    char mmu[24];

    snprintf(mmu, sizeof mmu, "riscv,%s", mode_info(mode)->name);
    fdt_begin_node(tree, "cpus");
    put_cell_sizes(tree, 1, 0);
    fdt_property_u32(tree, "timebase-frequency", CLINT_TICKS_A_SECOND);

    fdt_begin_node(tree, "cpu@0");
    put_text(tree, "device_type", "cpu");
    fdt_property_u32(tree, "reg", 0);
    put_text(tree, "status", "okay");
    put_text(tree, "compatible", "riscv");
    put_text(tree, "riscv,isa", ISA);
    put_text(tree, "riscv,isa-base", "rv64i");
    PUT_TEXTS(tree, "riscv,isa-extensions", EXTENSIONS);
    put_text(tree, "mmu-type", mmu);

    fdt_begin_node(tree, "interrupt-controller");
    put_text(tree, "compatible", "riscv,cpu-intc");
    put_controller(tree, HART_HANDLE);
    fdt_end_node(tree);
    fdt_end_node(tree);
    fdt_end_node(tree);
}

static void put_devices(void *tree, bool has_drive)
{
    fdt_begin_node(tree, "soc");
    put_cell_sizes(tree, 2, 2);
    put_text(tree, "compatible", "simple-bus");
    put_flag(tree, "ranges");

    begin_device(tree, "test", TEST_BASE, TEST_SIZE);
    PUT_TEXTS(tree, "compatible", "sifive,test1\0sifive,test0\0syscon");
    fdt_property_u32(tree, "phandle", TEST_HANDLE);
    fdt_end_node(tree);

    begin_device(tree, "clint", CLINT_BASE, CLINT_SIZE);
    PUT_TEXTS(tree, "compatible", "sifive,clint0\0riscv,clint0");
    put_hart_interrupts(tree, INTERRUPT_M_SOFTWARE, INTERRUPT_M_TIMER);
    fdt_end_node(tree);

    begin_device(tree, "plic", PLIC_BASE, PLIC_SIZE);
    PUT_TEXTS(tree, "compatible", "sifive,plic-1.0.0\0riscv,plic0");
    put_controller(tree, PLIC_HANDLE);
    put_hart_interrupts(tree, INTERRUPT_M_EXTERNAL, INTERRUPT_S_EXTERNAL);
    fdt_property_u32(tree, "riscv,ndev", PLIC_SOURCES - 1);
    fdt_end_node(tree);

    begin_device(tree, "serial", UART_BASE, UART_SIZE);
    put_text(tree, "compatible", "ns16550a");
    fdt_property_u32(tree, "clock-frequency", UART_CLOCK);
    put_plic_interrupt(tree, UART_INTERRUPT);
    fdt_end_node(tree);

    if (has_drive) {
        begin_device(tree, "virtio_mmio", VIRTIO_BASE, VIRTIO_SIZE);
        put_text(tree, "compatible", "virtio,mmio");
        put_plic_interrupt(tree, VIRTIO_INTERRUPT);
        fdt_end_node(tree);
    }
    fdt_end_node(tree);
}

static void put_switch(void *tree, const char *name, const char *compatible, uint32_t value)
{
    fdt_begin_node(tree, name);
    put_text(tree, "compatible", compatible);
    fdt_property_u32(tree, "regmap", TEST_HANDLE);
    fdt_property_u32(tree, "offset", 0);
    fdt_property_u32(tree, "value", value);
    fdt_end_node(tree);
}

uint64_t device_tree_room(const struct tree_facts *facts)
{
    return (3 + divide_up(facts->command_line ? strlen(facts->command_line) : 0, PAGE)) * PAGE;
}

/* libfdt can fail only for lack of room, and all but the command line takes under a page. */
void device_tree_write(const struct tree_facts *facts, void *tree)
{
    fdt_create(tree, (int)device_tree_room(facts));
    fdt_finish_reservemap(tree);
    fdt_begin_node(tree, "");
    put_cell_sizes(tree, 2, 2);
    put_text(tree, "compatible", "riscv-virtio");
    put_text(tree, "model", "mmulab board");
    put_chosen(tree, facts);

    begin_device(tree, "memory", RAM_BASE, facts->ram_size);
    put_text(tree, "device_type", "memory");
    fdt_end_node(tree);

    put_hart(tree, facts->mode);
    put_devices(tree, facts->has_drive);
    put_switch(tree, "poweroff", "syscon-poweroff", TEST_PASS);
    put_switch(tree, "reboot", "syscon-reboot", TEST_RESET);
    fdt_end_node(tree);
    if (fdt_finish(tree) != 0)
        abort();
}
