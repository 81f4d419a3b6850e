/* The Makefile and scripts/need, away from the Debian 12 that they were written on. */
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static const struct run *shell(const char *script, const char *const *environment)
{
    unsetenv("MAKEFLAGS");
    unsetenv("MMULAB_HAVE_PACKAGES");
    unsetenv("CC");
    return run_launch((struct launch){"sh", WORDS("-ec", script), .environment = environment});
}

Test(tools_make, the_tests_are_given_whole_paths_in_a_folder_with_a_space)
{
    const char *folder = keep(realpath(scratch_folder("Ann's first lab"), NULL));

    mock_program("mmulab-tests", "echo \"$MMULAB|$CORPUS|$XDG_CACHE_HOME|\"");

    const struct run *run =
        shell("cp -r Makefile mk \"$FOLDER\" && cd \"$FOLDER\" && ln -s ../mocks build\n"
              "make test NEED=true SUBMAKE=true BUILD=build TEST_CACHE= 'CORPUS=the traces'",
              WORDS(text_of("FOLDER=%s", folder)));

    assert_status(run, 0);
    assert_contains(
        run->out, text_of("%s/build/mmulab|%s/the traces|%s/build/cache|", folder, folder, folder));
}

Test(tools_make, building_asks_nothing_of_verilator)
{
    const char *path = mock_program("verilator", text_of("touch '%s'", scratch_path("asked")));
    const struct run *run = shell("make --dry-run --always-make all", WORDS(path));

    assert_status(run, 0);
    assert_contains(run->out, "LINK");
    cr_assert_not(file_exists(scratch_path("asked")));
    cr_assert_null(strstr(run->out, "share/verilator"));
}

/* Nothing here may install anything, whatever the script does. */
static const char *without_apt(void)
{
    mock_program("sudo", "exit 9");
    return mock_program("apt-get", "exit 9");
}

Test(tools_make, a_program_that_apt_did_not_install_will_do)
{
    mock_program("dpkg-query", "exit 1");
    mock_program("verilator", "echo Verilator 5.052");
    assert_status(shell("scripts/need verilator libjansson-dev", WORDS(without_apt())), 0);
    assert_status(shell("scripts/need --least verilator 5.006", WORDS(without_apt())), 0);
}

Test(tools_make, an_old_verilator_stops_the_tests_with_the_reason)
{
    mock_program("verilator", "echo Verilator 4.038 2020-07-11");

    const struct run *run = shell("make test SUBMAKE=false TEST_PACKAGES=", WORDS(without_apt()));

    assert_status(run, 2);
    assert_contains(run->err, "needs verilator 5.006 or newer, but the one in PATH is 4.038");
}

Test(tools_make, in_a_conda_environment_the_tests_say_that_it_has_no_criterion)
{
    mock_program("cc", "case $* in *criterion*) exit 1 ;; esac");

    const struct run *run =
        shell("make test SUBMAKE=false",
              WORDS(without_apt(), text_of("CONDA_PREFIX=%s", scratch_path("mocks"))));

    assert_status(run, 2);
    assert_contains(run->err, "conda-forge does not have it");
}
