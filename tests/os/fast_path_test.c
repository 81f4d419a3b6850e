#include "tests/os/scenario.h"

/* --step-idle watches time pass, so every transfer is then queued and its process blocked. */
static void assert_same_either_way(const char *options)
{
    const struct run *fast = simulate("--engine model %s", options);
    const struct run *plain = simulate("--engine model --step-idle %s", options);

    cr_assert_gt(result_count(fast, "major_faults"), 0, "%s", options);
    json_object_del(fast->json, "config");
    json_object_del(plain->json, "config");
    cr_expect(json_equal(fast->json, plain->json), "%s", options);
}

Test(os_fast_path, waiting_in_place_gives_what_blocking_gives)
{
    const char *run = "--disk 20us --frames 8 --generate zipf:pages=40:refs=2000";

    for (const char *const *policy = EVERY_POLICY; *policy; policy++)
        assert_same_either_way(text_of("%s --policy %s", run, *policy));
    for (const char *const *options =
             WORDS("--reclaim", "--cluster 4", "--prefetch 2", "--warmup 500 --limit 900",
                   "--ad software", "--walker software", "--cache 4K:1:64", "--swap-size 64K",
                   "--scope local --allocation proportional", "--copies 2", "--free-pool 2",
                   "--clean-idle", "--load-control pff", "--policy wsclock:window=10",
                   "--mode flat", "--disk ssd", "--generate loop:pages=4:refs=100");
         *options; options++)
        assert_same_either_way(text_of("%s %s", run, *options));
}

Test(os_fast_path, it_also_serves_copy_on_write_and_pinning)
{
    scratch_file("data", "bytes");
    assert_same_either_way(text_of("--disk 20us --frames 3 %s",
                                   scratch_file("a.scn", "process p\nmmap 0 32K rw file=data\n"
                                                         "touch 0 32K w times=2\nio 1us 0 8K\n")));
}
