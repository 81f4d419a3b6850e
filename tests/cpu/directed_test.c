/* Guests that check the privileged manual's rules for themselves, and say which line failed. */
#include "tests/cpu/guests.h"

#include <criterion/criterion.h>

static void passes(const char *guest, const char *options)
{
    cr_assert_str_eq(result_text(boot_everywhere(guest, options, 0), "ended"), "poweroff");
}

Test(cpu_directed, traps_and_delegation)
{
    passes(build_guest("traps"), "");
}

Test(cpu_directed, interrupts_timers_and_counters)
{
    passes(build_guest("interrupts"), "");
}

Test(cpu_directed, pmp_judges_accesses_and_walks)
{
    const char *guest = build_guest("pmp");

    passes(guest, "");
    passes(guest, "--walker software");
}

Test(cpu_directed, paging_mprv_atomics_and_crossings_in_each_mode)
{
    passes(build_guest("paging", "-DWIDEST=3", "-DSOFTWARE_AD=0"), "--mode sv39");
    passes(build_guest("paging", "-DWIDEST=5", "-DSOFTWARE_AD=0"), "--mode sv57");
}

Test(cpu_directed, the_same_with_software_for_the_bits_or_the_walk)
{
    passes(build_guest("paging", "-DWIDEST=4", "-DSOFTWARE_AD=1"), "--mode sv48 --ad software");
    passes(build_guest("paging", "-DWIDEST=4", "-DSOFTWARE_AD=0"), "--mode sv48 --walker software");
}
