/* testbench/benches/refusals tests the parameters that make no sense. */
#include "tests/support/support.h"

#include <criterion/criterion.h>

/* Pages 0, 2 and 4 share a set of two ways, but four entries with no sets hold them all. */
Test(engine_parameters, l2_tlb_ways_divides_the_second_level_into_sets)
{
    const char *line = "--engine model --tlb 1 --l2-tlb 4 --refs '0 2 4 0 2 4'";

    cr_assert_eq(result_count(simulate("%s", line), "l2_tlb_hits"), 3);
    cr_assert_eq(result_count(simulate("%s --l2-tlb-ways 2", line), "l2_tlb_hits"), 0);
    assert_refused(mmulab_line("run %s --l2-tlb-ways 3", line), "--l2-tlb-ways 3 does not divide");
    assert_refused(mmulab_line("run --refs 1 --l2-tlb-ways 2"), "--l2-tlb is 0");
}
