#include "tests/boot/guest.h"

#include <criterion/criterion.h>
#include <elf.h>
#include <unistd.h>

#define AFTER_OPENSBI "0x80200000"
/* SBI's legacy calls to print a character and to shut down. */
#define ASK_OPENSBI "li a0, '%'; li a7, 1; ecall; li a7, 8; ecall"

static const char *altered(const char *path, size_t at, const void *bytes, size_t count)
{
    size_t size;
    char *copy = (char *)read_file(path, &size);

    memcpy(copy + at, bytes, count);
    return scratch_bytes("altered.elf", copy, size);
}

static const char *zeros(const char *name, off_t size)
{
    const char *path = scratch_file(name, "");

    cr_assert(truncate(path, size) == 0);
    return path;
}

static const char *image_of(const char *size, const char *assembly)
{
    const char *image = scratch_path("Image");
    const char *header = text_of("j 1f; .word 0; .dword 0x200000, %s, 0, 2, 0; .ascii "
                                 "\"RISCV\\0\\0\\0RSC\\5\"; .word 0; 1: %s",
                                 size, assembly);

    assert_status(run_program("riscv64-linux-gnu-objcopy", "-O", "binary", "-j", ".text",
                              guest_at(AFTER_OPENSBI, header), image),
                  0);
    return image;
}

Test(boot_load, a_kernel_above_the_start_of_ram_follows_opensbi)
{
    const char *kernels[] = {guest_at(AFTER_OPENSBI, ASK_OPENSBI), image_of("4096", ASK_OPENSBI)};

    for (size_t i = 0; i < 2; i++) {
        const struct run *run = boot("--json", "--memory", "3M", kernels[i]);

        assert_status(run, 0);
        assert_contains(run->err, "OpenSBI");
        cr_assert_eq(run->err[strlen(run->err) - 1], '%');
        cr_assert_gt(result_count(run, "cycles_in.supervisor"), 0);
    }
}

Test(boot_load, with_no_firmware_a_kernel_starts_in_machine_mode_with_a_device_tree)
{
    const char *kernel =
        guest_at(AFTER_OPENSBI, "csrr t0, mstatus; bnez a0, 1f; lwu t0, 0(a1);"
                                "li t1, 0xedfe0dd0; bne t0, t1, 1f; pass; 1: fail 1");

    assert_status(boot("--bios", "none", kernel), 0);
}

Test(boot_load, firmware_may_be_a_raw_binary)
{
    const char *raw = scratch_path("bios.bin");

    run_program("riscv64-linux-gnu-objcopy", "-O", "binary", "-j", ".text",
                guest("ld t0, 16(a2); jr t0"), raw);
    assert_status(boot("--bios", raw, guest_at("0x80400000", "pass")), 0);
}

Test(boot_load, a_kernel_linked_high_is_entered_where_it_lies)
{
    const char *kernel = guest_at("0xffffffff80000000", "lla t0, tohost; li t1, 1; sd t1, 0(t0);"
                                                        "fail 1; .data; tohost: .dword 0");

    run_program("riscv64-linux-gnu-objcopy", "-R", ".note*", "--change-section-lma",
                "*+0x100000000", kernel);
    assert_status(boot(kernel), 0);
}

Test(boot_load, an_elf_file_cut_anywhere_is_refused)
{
    size_t size;
    const char *whole = read_file(guest("pass"), &size);
    const size_t lengths[] = {4, 63, 64, 100, 4100, size - 1};

    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        assert_refused(boot(scratch_bytes("cut.elf", whole, lengths[i])),
                       "cut.elf: the ELF file is cut short");
}

Test(boot_load, a_file_of_another_kind_is_refused_for_what_it_is)
{
    const char *kernel = guest("pass");

    assert_refused(boot(altered(kernel, offsetof(Elf64_Ehdr, e_machine), "\76", 1)),
                   "is for x86-64, not RISC-V");
    assert_refused(boot(altered(kernel, EI_CLASS, "\1", 1)), "is 32-bit");
    assert_refused(boot(altered(kernel, offsetof(Elf64_Ehdr, e_type), "\1", 1)), "link it first");
    assert_refused(boot(altered(kernel, offsetof(Elf64_Ehdr, e_entry) + 2, "\x70", 1)),
                   "the entry point, 0x80700000,");
    assert_refused(boot("README.md"), "README.md: the kernel is neither");
    assert_refused(boot(scratch_file("Image.gz", "\37\213\10")), "gunzip");
    assert_refused(boot(scratch_file("empty", "")), "empty: the kernel is empty");
    assert_refused(boot("docs"), "docs: the kernel must be an ordinary file");
}

Test(boot_load, what_does_not_fit_is_refused_with_the_memory_that_it_needs)
{
    const char *kernel = guest("pass"), *initrd = zeros("initrd", 5 << 20);

    assert_refused(boot(guest_at("0x10000", "pass")),
                   "outside the RAM, which starts at 0x80000000");
    assert_refused(boot("--memory", "1M", guest("pass; .bss; .skip 0x280000")), "more than 3M");
    assert_refused(boot("--memory", "4M", image_of("0x500000", "pass")), "more than 7M");
    assert_refused(boot(image_of("-1", "pass")), "outside the RAM");
    assert_refused(boot("--memory", "5M", "--initrd", initrd, kernel),
                   "initrd: the initrd does not fit in the RAM of 5M above the kernel; it needs a "
                   "--memory of at least 6M");
    assert_status(boot("--memory", "6M", "--initrd", initrd, kernel), 0);
    assert_refused(boot(guest_at("0x80010000", "pass")), "overlaps the firmware");
}

Test(boot_load, position_independent_firmware_starts_at_the_bottom_of_the_ram)
{
    const char *kernel = guest_at(AFTER_OPENSBI, "j .");
    const char *fixed = guest_at("0", "auipc a3, 0; li a4, 0x80000000; bne a3, a4, .; pass");
    const char *movable = altered(fixed, offsetof(Elf64_Ehdr, e_type), &(Elf64_Half){ET_DYN}, 2);

    cr_assert_str_eq(
        result_text(boot("--json", "--limit", "1000", "--bios", movable, kernel), "ended"),
        "poweroff");
    assert_refused(boot("--bios", fixed, kernel), "outside the RAM");
}

Test(boot_load, each_missing_file_is_named_with_its_part)
{
    const char *kernel = guest_at(AFTER_OPENSBI, "pass");

    assert_refused(boot("absent"), "absent: cannot read the kernel: No such file");
    assert_refused(boot("--bios", "absent", kernel), "absent: cannot read the firmware");
    assert_refused(boot("--initrd", "absent", kernel), "absent: cannot read the initrd");
    assert_refused(boot("--drive", "absent", kernel), "absent: cannot read the drive");
    assert_refused(boot("--symbols", "README.md", kernel), "--symbols needs an ELF file");
}

Test(boot_load, no_output_may_replace_an_input)
{
    const char *kernel = guest("pass"), *file = scratch_file("precious", "keep");
    const char *options[] = {"--bios", "--initrd", "--drive", "--symbols"};

    for (size_t i = 0; i < 4; i++)
        assert_refused(boot(options[i], file, "--log", file, kernel), "--log");
    assert_refused(boot("--timeline", kernel, kernel), "--timeline");
    cr_assert_str_eq(read_file(file, NULL), "keep");
}

Test(boot_load, an_option_that_makes_no_sense_is_refused_with_the_reason)
{
    static const char *const cases[][2] = {
        {"--policy lru k", "the guest's kernel takes"},
        {"--frames 8 k", "--memory"},
        {"--cache 16K:4:64 k", "--cache means nothing in a boot"},
        {"--explain k", "--explain-faults"},
        {"--refs 1 k", "the guest's instructions"},
        {"--mode sv32 k", "sv39, sv48 and sv57"},
        {"--memory 5000 k", "whole number of 4K pages"},
        {"--write-drive k", "add --drive"},
        {"--until= k", "the value is empty"},
        {"--from x --warmup 5 k", "give one"},
        {"", "nothing to boot"},
        {"k initrd", "one kernel"},
    };

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_refused(mmulab_line("boot %s", cases[i][0]), cases[i][1]);
    assert_refused(mmulab_line("run --initrd x --refs 1"), "an option of `mmulab boot`");
}
