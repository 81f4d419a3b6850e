/* What the core counts, explains and notices. A reference that hits takes 1 + 5 cycles of 20 ns,
 * and each PTE read 5 more. */
#include "tests/cpu/guests.h"

#include <criterion/criterion.h>
#include <string.h>

static const char *story(const char *name)
{
    return build_guest("stories", text_of("-DSTORY=%s", name));
}

/* The handler has 5 fetches and a store, and the load is fetched and made again. After the fence
 * the code misses in a gigapage, with 1 read, and the load in a page, with 3. */
Test(cpu_core, a_fault_lasts_from_its_trap_until_its_instruction_completes)
{
    const struct run *run = boot_everywhere(story("SERVED"), "", 0);

    cr_assert_eq(result_count(run, "page_faults"), 1);
    cr_assert_float_eq(result_number(run, "fault_service_ns"), (8 * 6 + 4 * 5) * 20, 1e-9);
}

Test(cpu_core, a_fault_whose_instruction_is_skipped_has_no_service_time)
{
    const struct run *run = boot_everywhere(story("GIVEN_UP"), "", 0);

    cr_assert_eq(result_count(run, "page_faults"), 1);
    cr_assert_eq(result_count(run, "fault_cycles"), 0);
}

Test(cpu_core, an_instruction_that_faults_for_ever_gets_a_warning)
{
    const char *guest = story("NEVER_MENDED");

    assert_contains(boot_guest(guest, "--engine model --limit 20000")->err,
                    text_of("%s has taken 1000 page faults", place_of(guest, "the_touch")));
}

Test(cpu_core, the_figures_add_up)
{
    const struct run *run = boot_guest(story("BUSY"), "--engine model");
    uint64_t references = result_count(run, "references");

    cr_assert_eq(references, result_count(run, "reads") + result_count(run, "writes") +
                                 result_count(run, "fetches"));
    cr_assert_eq(references, result_count(run, "tlb_hits") + result_count(run, "tlb_misses") +
                                 result_count(run, "untranslated"));
    cr_assert_eq(result_count(run, "cycles"),
                 6 * references +
                     5 * (result_count(run, "pte_reads") + result_count(run, "pte_writes")));
    cr_assert_eq(result_count(run, "cycles"), result_count(run, "cycles_in.supervisor") +
                                                  result_count(run, "cycles_in.machine"));
    cr_assert_eq(result_count(run, "fences"), 40 + 30);
}

/* The guest mixes the cycle count and each interrupted pc into what it does next. */
Test(cpu_core, the_fast_path_equals_the_plain_one)
{
    const char *const designs[] = {"--tlb 0",
                                   "--tlb 1",
                                   "--tlb 8 --tlb-policy plru",
                                   "--tlb 8 --tlb-policy fifo --mem 20ns",
                                   "--tlb 8 --tlb-ways 2 --tlb-policy random",
                                   "--tlb 4 --l2-tlb 32 --walk-cache 2"};
    const char *guest = story("BUSY");

    cr_assert_gt(result_count(boot_everywhere(guest, "", 0), "tlb_misses"), 1000);
    for (size_t i = 0; i < sizeof designs / sizeof designs[0]; i++) {
        const struct run *fast = boot_guest(guest, text_of("--engine model %s", designs[i]));
        const struct run *plain =
            boot_guest(guest, text_of("--engine model --log /dev/null %s", designs[i]));

        assert_status(fast, 0);
        cr_assert_str_eq(fast->err, plain->err, "%s", designs[i]);
        cr_assert_str_eq(fast->out, plain->out, "%s", designs[i]);
    }
}

Test(cpu_core, the_warm_up_and_the_limit_fall_on_exact_references)
{
    const struct run *run = boot_everywhere(story("BUSY"), "--warmup 20001 --limit 50000", 0);

    cr_assert_str_eq(result_text(run, "ended"), "limit");
    cr_assert_eq(result_count(run, "references"), 29999);
}

Test(cpu_core, each_page_fault_is_explained_by_the_rule_that_failed)
{
    const char *const rules[] = {"V is 0",
                                 "W without R",
                                 "a leaf needs R or X",
                                 "bits 63 to 54",
                                 "SUM is 0",
                                 "R is 0",
                                 "A is 0",
                                 "W is 0",
                                 "X is 0",
                                 "be 0 in a pointer",
                                 "misaligned",
                                 "upper bits"};
    const char *guest = story("EXPLAINED");
    const struct run *run = boot_everywhere(guest, "--explain-faults --ad software", 0);
    const char *rest = run->err;

    cr_assert_eq(result_count(run, "page_faults"), 12);
    assert_contains(rest, text_of("load page fault at %s\n", place_of(guest, "the_touch")));
    assert_contains(rest, "level 2: index 1, so the PTE is at 0x80101000 + 8 x 1 = 0x80101008. "
                          "It holds 0x20040801 (V): a pointer to the table at 0x80102000");
    for (size_t i = 0; i < 12; i++) {
        rest = strstr(rest, "Refused because");
        cr_assert_not_null(rest, "%s", run->err);
        assert_contains(text_of("%.*s", (int)strcspn(rest, "\n"), rest), rules[i]);
        rest++;
    }
}

static const char *why_stuck(const char *guest)
{
    const struct run *run = boot_everywhere(guest, "", 1);

    cr_assert_str_eq(result_text(run, "ended"), "stuck");
    return run->err;
}

Test(cpu_core, a_handler_that_keeps_trapping_is_stuck)
{
    const char *guest = story("NO_HANDLER"), *why = why_stuck(guest);

    assert_contains(why, "instruction access fault on address 0x0");
    assert_contains(why, text_of("ecall from machine mode, at %s", place_of(guest, "the_call")));
    assert_contains(why, "mtvec is 0");
    guest = story("BAD_STACK");
    assert_contains(why_stuck(guest), place_of(guest, "the_push"));
    assert_contains(why_stuck(story("NO_PMP")), "No PMP entry is set");
}

Test(cpu_core, a_wait_that_nothing_can_end_is_stuck)
{
    const char *guest = story("DEAF");

    assert_contains(why_stuck(guest), place_of(guest, "the_wait"));
    assert_contains(why_stuck(story("NO_TIMER")), "no timer or device");
}
