/* A guest changes a mapping from frame 1 to frame 2, with a fence that is right or wrong. The page
 * is at 0x40001000, in ASID 5. Its frames are at 0x80201000 and 0x80202000. */
#include "tests/cpu/guests.h"

#include <criterion/criterion.h>

#define GLOBAL "-DFLAGS=(DATA|G)"

static const char *guest_with(const char *change, const char *fence, const char *flags)
{
    return build_guest("fences", text_of("-DCHANGE=%s", change), text_of("-DFENCE=\"%s\"", fence),
                       flags);
}

static const char *stale_message(const char *guest, const char *options)
{
    const struct run *run = boot_everywhere(guest, text_of("--check-fences %s", options), 1);

    cr_assert_eq(result_count(run, "stale_uses"), 1);
    assert_contains(run->err, "frame 1\n");
    assert_contains(run->err, text_of("stale translation at %s", place_of(guest, "the_use")));
    return run->err;
}

static void assert_clean(const char *guest, const char *frame)
{
    const struct run *run = boot_everywhere(guest, "--check-fences", 0);

    cr_assert_eq(result_count(run, "stale_uses"), 0);
    cr_assert_str_eq(run->err, frame);
}

Test(cpu_fences, a_missing_fence_reads_the_old_frame_and_the_check_names_the_place)
{
    const char *guest = guest_with("LEAF", "", NULL), *message = stale_message(guest, "");

    cr_assert_str_eq(boot_everywhere(guest, "", 0)->err, "frame 1\n");
    assert_contains(message, "0x40001008 to 0x80201008, but the tables now give 0x80202008");
    assert_contains(message, "was 0x200804c7 (V R W A D) and is now 0x200808c7 (V R W A D)");
    assert_contains(message, text_of("the store at %s", place_of(guest, "the_store")));
    assert_contains(message, "No sfence.vma has run since");
    assert_contains(message, "with 0x40001000 in rs1, and rs2 = x0 or holding ASID 5");
    assert_contains(stale_message(guest, "--walker software"), place_of(guest, "the_store"));
}

Test(cpu_fences, every_stale_use_is_counted_though_not_all_are_shown)
{
    const struct run *run =
        boot_everywhere(guest_with("LEAF", "", "-DUSES=150"), "--check-fences", 1);

    cr_assert_eq(result_count(run, "stale_uses"), 150);
    assert_contains(run->err, "after the first 100 are only counted");
}

Test(cpu_fences, each_fence_that_covers_the_page_works)
{
    const char *const fences[] = {"sfence.vma", "sfence.vma a0", "sfence.vma x0, a2",
                                  "sfence.vma a0, a2"};

    for (size_t i = 0; i < 4; i++)
        assert_clean(guest_with("LEAF", fences[i], NULL), "frame 2\n");
}

Test(cpu_fences, a_misaimed_fence_is_named_with_what_it_missed)
{
    const char *const cases[][3] = {
        {"sfence.vma a1", "named the address 0x40002008, which is in another page"},
        {"sfence.vma a4", "named the address 0x0, which is in another page"},
        {"sfence.vma a0, a3", "named ASID 6, but the entry has ASID 5"},
        {"sfence.vma x0, a4", "named ASID 0, but the entry has ASID 5"},
        {"sfence.vma a0, a2", "named an ASID, and so spared this entry, which is global", GLOBAL},
    };

    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *guest = guest_with("LEAF", cases[i][0], cases[i][2]);

        assert_contains(stale_message(guest, ""),
                        text_of("%s %s", place_of(guest, "the_fence"), cases[i][1]));
    }
}

Test(cpu_fences, a_new_root_under_the_same_asid_needs_a_fence)
{
    const char *guest = guest_with("ROOT", "", NULL);

    assert_contains(stale_message(guest, ""),
                    text_of("satp was last changed at %s", place_of(guest, "the_switch")));
    assert_clean(guest_with("ROOT", "sfence.vma x0, a2", NULL), "frame 2\n");
}

Test(cpu_fences, a_fence_by_address_leaves_a_pointer_in_the_walk_cache)
{
    const char *guest = guest_with("POINTER", "sfence.vma a0", NULL);
    const struct run *run = boot_guest(guest, "--engine model --check-fences --walk-cache 2");

    assert_clean(guest, "frame 2\n");
    assert_status(run, 1);
    assert_contains(run->err, "The level 1 PTE");
    assert_contains(run->err, "spared the pointers in the walk cache");
    assert_contains(run->err, "with rs1 = x0");
}

Test(cpu_fences, taking_away_the_page_or_w_or_d_needs_a_fence_but_a_does_not)
{
    assert_contains(stale_message(guest_with("UNMAP", "", NULL), ""), "V is 0");
    assert_contains(stale_message(guest_with("PROTECT", "", NULL), ""), "W is 0");
    assert_contains(stale_message(guest_with("CLEAN", "", NULL), ""), "D is 0");
    assert_clean(guest_with("AGE", "", NULL), "frame 1\n");
}

Test(cpu_fences, a_fault_from_a_stale_entry_is_explained_as_a_missing_fence)
{
    const struct run *run =
        boot_everywhere(guest_with("GRANT", "", NULL), "--check-fences --explain-faults", 0);

    assert_contains(run->err, "answered from a TLB");
    assert_contains(run->err, "an sfence.vma is missing");
}

Test(cpu_fences, satp_and_fences_have_only_the_asid_bits_that_were_asked_for)
{
    const char *guest = guest_with("LEAF", "addi a2, a2, 8; sfence.vma a0, a2", NULL);

    cr_assert_str_eq(boot_guest(guest, "--engine model --asids 8")->err, "frame 2\n");
    cr_assert_str_eq(boot_guest(guest, "--engine model --asids 16")->err, "frame 1\n");
}
