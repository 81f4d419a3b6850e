#include "model/hw/tlb.h"
#include "sim/engine/verify/variants.h"

#include <criterion/criterion.h>

/* Looks up each page, a digit, and fills it on a miss. Spells the result with h and m. */
static const char *play(unsigned entries, unsigned ways, enum tlb_policy policy, const char *pages)
{
    static char result[32];
    struct mmu_config config = variant_sv39();
    struct mmu_parameters parameters = mmu_parameters_for(&config);
    struct tlb tlb;
    size_t count = 0;

    tlb_create(&tlb, &parameters, entries, ways, policy);
    for (; *pages; pages++) {
        vaddr_t va = (vaddr_t)(*pages - '0') << 12;
        const struct tlb_entry *entry = tlb_find(&tlb, va, 0);

        result[count++] = entry ? 'h' : 'm';
        if (entry)
            tlb_use(&tlb, entry);
        else
            tlb_write(&tlb, va, 0, (struct translation){.flags = FLAG_R});
    }
    result[count] = '\0';
    tlb_destroy(&tlb);
    return result;
}

Test(hw_tlb, lru_keeps_the_entry_that_was_used_and_fifo_does_not)
{
    cr_assert_str_eq(play(2, 0, TLB_LRU, "01020"), "mmhmh");
    cr_assert_str_eq(play(2, 0, TLB_FIFO, "01020"), "mmhmm");
}

/* After 0 1 2 3 0 the root points at the upper half, whose node points at 2. LRU would take 1. */
Test(hw_tlb, plru_follows_its_tree)
{
    cr_assert_str_eq(play(4, 0, TLB_PLRU, "01230412"), "mmmmhmhm");
}

/* x starts as 1, so way 1 of 3 goes first; x becomes 0x8181, which is 0 mod 3. */
Test(hw_tlb, random_follows_its_generator)
{
    cr_assert_str_eq(play(3, 0, TLB_RANDOM, "0123024230"), "mmmmhhmhhm");
}

Test(hw_tlb, pages_of_one_set_push_each_other_out_while_other_sets_are_empty)
{
    cr_assert_str_eq(play(4, 1, TLB_LRU, "04011"), "mmmmh");
    cr_assert_str_eq(play(4, 2, TLB_LRU, "0404202"), "mmhhmmh");
}
