#include "tests/cpu/guests.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#define DATA "tests/cpu/data/"

const char *build_guest_with(const char *const *name_and_flags)
{
    static unsigned built;
    const char *path = scratch_path(text_of("%s-%u", name_and_flags[0], ++built));
    const char *words[32] = {"-O2",
                             "-march=rv64g",
                             "-mcmodel=medany",
                             "-fno-pic",
                             "-ffreestanding",
                             "-ffixed-t5",
                             "-ffixed-t6",
                             "-static",
                             "-nostdlib",
                             ("-Wl,--build-id=none,-T," DATA "guest.ld"),
                             (DATA "start.S"),
                             text_of(DATA "%s.c", name_and_flags[0]),
                             "-o",
                             path};
    size_t count = 0;

    while (words[count])
        count++;
    while (*++name_and_flags)
        words[count++] = *name_and_flags;
    assert_status(
        run_launch((struct launch){.program = "riscv64-linux-gnu-gcc", .arguments = words}), 0);
    return path;
}

const struct run *boot_guest(const char *guest, const char *options)
{
    return mmulab_line("boot --json %s %s '%s'",
                       strstr(options, "--limit") ? "" : "--limit 2000000", options, guest);
}

static json_t *figures_of(const struct run *run)
{
    json_t *figures = keep_json(json_copy(run->json));

    json_object_del(figures, "config");
    return figures;
}

/* What the first run on an engine says about compiling its Verilog does not count. */
static void assert_alike(const struct run *a, const struct run *b)
{
    size_t length = strlen(a->err), other = strlen(b->err);

    assert_status(b, a->status);
    cr_assert(other >= length && strcmp(b->err + other - length, a->err) == 0, "%s\n%s\n%s\n%s",
              a->command, a->err, b->command, b->err);
    cr_assert(json_equal(figures_of(a), figures_of(b)), "%s\n%s\n%s\n%s", a->command, a->out,
              b->command, b->out);
}

const struct run *boot_everywhere(const char *guest, const char *options, int status)
{
    const char *const others[] = {"rtl", "lockstep", "model --log /dev/null"};
    const struct run *model = boot_guest(guest, text_of("--engine model %s", options));

    assert_status(model, status);
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++)
        assert_alike(model, boot_guest(guest, text_of("--engine %s %s", others[i], options)));
    return model;
}

const char *place_of(const char *guest, const char *label)
{
    const char *symbols = run_program("riscv64-linux-gnu-nm", guest)->out;
    const char *line = strstr(symbols, text_of(" %s\n", label));

    cr_assert_not_null(line, "%s has no %s", guest, label);
    while (line > symbols && line[-1] != '\n')
        line--;
    return text_of("pc 0x%llx <%s>", strtoull(line, NULL, 16), label);
}
