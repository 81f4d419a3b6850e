/* Random instruction streams, on the hart and on QEMU. STREAM_SEED and STREAM_COUNT in the
 * environment choose others, and more. */
#include "tests/cpu/guests.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

/* RV64GC and no more, so that the same encodings are illegal. A QEMU refuses by name an extension
 * that it is too old to have, and otherwise goes on to complain of the kernel. */
static const char *qemu_cpu(void)
{
    const char *cpu = "rv64,zba=false,zbb=false,zbc=false,zbs=false,h=false";

    for (const char *const *name = WORDS("zfa", "zawrs", "zicbom", "zicboz"); *name; name++) {
        const char *without = text_of("%s,%s=false", cpu, *name);
        const struct run *probe =
            run_program("qemu-system-riscv64", "-M", "virt", "-cpu", without, "-bios", "none",
                        "-display", "none", "-kernel", scratch_path("absent"));

        if (!strstr(probe->err, *name))
            cpu = without;
    }
    return cpu;
}

struct outputs {
    const char *ours, *theirs;
};

static struct outputs run_on_both(long seed, long streams, long shown)
{
    const char *guest =
        build_guest("stream", text_of("-DSEED=%ld", seed), text_of("-DSTREAMS=%ld", streams),
                    text_of("-DSHOW=%ld", shown));
    const struct run *ours = mmulab("boot", "--json", "--engine", "model", guest);
    const struct run *theirs =
        run_program("qemu-system-riscv64", "-M", "virt", "-cpu", qemu_cpu(), "-bios", "none",
                    "-display", "none", "-monitor", "none", "-serial", "stdio", "-kernel", guest);

    assert_status(ours, 0);
    assert_status(theirs, 0);
    return (struct outputs){ours->err, theirs->out};
}

/* Moves past the lines that are the same in both, and returns how many there were. */
static long skip_common_lines(struct outputs *outputs)
{
    for (long lines = 0;; lines++) {
        size_t length = strcspn(outputs->ours, "\n") + 1;

        if (!outputs->ours[length - 1] || strncmp(outputs->ours, outputs->theirs, length) != 0)
            return lines;
        outputs->ours += length;
        outputs->theirs += length;
    }
}

static long setting(const char *name, long usual)
{
    const char *text = getenv(name);

    return text ? strtol(text, NULL, 0) : usual;
}

Test(cpu_streams, agree_with_qemu_on_results_flags_and_traps)
{
    long seed = setting("STREAM_SEED", 1), streams = setting("STREAM_COUNT", 1500);
    struct outputs outputs = run_on_both(seed, streams, streams);
    long agreed = skip_common_lines(&outputs);

    if (agreed == streams)
        return;
    outputs = run_on_both(seed, agreed + 1, agreed);
    skip_common_lines(&outputs);
    cr_assert_fail("seed %ld, stream %ld\nours: %.*s\nQEMU: %.*s", seed, agreed,
                   (int)strcspn(outputs.ours, "\n"), outputs.ours,
                   (int)strcspn(outputs.theirs, "\n"), outputs.theirs);
}
