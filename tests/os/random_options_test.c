/* Every mechanism at once, under the shadow check and the audit for leaks. */
#include "tests/os/random_options.h"
#include "tests/os/scenario.h"

#include <inttypes.h>

#define PAGES 40U

/* Runs of neighbouring pages, and few bytes in each, so that most stores are read back. */
static const char *write_trace(uint64_t *seed, const char *name, unsigned references)
{
    char *text = keep(calloc(references + 1, 16)), *end = text;
    uint64_t page = 0;

    for (unsigned i = 0; i < references; i++) {
        uint64_t move = draw(seed, 0, 9);

        page = move == 0  ? draw(seed, 0, PAGES - 1)
               : move < 4 ? (page + 1) % PAGES
               : move < 6 ? page / 2
                          : page;
        char op = draw(seed, 0, 2) ? 'R' : 'W';
        end += sprintf(end, "%c 0x%" PRIx64 "\n", op, page << 12 | draw(seed, 0, 1) << 11);
    }
    return scratch_file(name, text);
}

/* Returns the options and the files. */
static const char *draw_combination(uint64_t seed, uint64_t *processes)
{
    const char *files = "";

    *processes = draw(&seed, 1, 3);
    for (uint64_t i = 0; i < *processes; i++)
        files = text_of("%s %s", files, write_trace(&seed, text_of("%" PRIu64 ".trace", i), 500));

    const char *hardware = draw_hardware_options(&seed);

    return text_of("%s %s %s", hardware, draw_os_options(&seed, draw(&seed, 1, 48)), files);
}

static void run_combinations(uint64_t first_seed, uint64_t count)
{
    for (uint64_t number = first_seed; number < first_seed + count; number++) {
        uint64_t processes;
        const struct run *run = simulate("--engine model %s", draw_combination(number, &processes));

        cr_assert_eq(result_count(run, "references"), 500 * processes, "seed %" PRIu64, number);
        assert_count(run, "data_errors", 0);
        assert_count(run, "leaks", 0);
        assert_count(run, "kills", 0);
        assert_count(run, "prefetches",
                     result_count(run, "prefetches_used") + result_count(run, "prefetches_wasted"));
    }
}

Test(os_random_options, the_first_500_combinations_lose_no_byte_frame_or_block)
{
    run_combinations(0, 500);
}

Test(os_random_options, the_second_500_combinations_lose_no_byte_frame_or_block)
{
    run_combinations(500, 500);
}

/* With a log, the processor makes each reference alone; without one, in stretches. */
Test(os_random_options, watching_every_reference_changes_no_result)
{
    for (uint64_t seed = 0, processes; seed < 60; seed++) {
        const char *line = draw_combination(seed, &processes);
        json_t *unwatched = simulate("--engine model %s", line)->json;
        json_t *watched =
            simulate("--engine model --log '%s' %s", scratch_path("log.csv"), line)->json;

        json_object_del(unwatched, "config");
        json_object_del(watched, "config");
        cr_assert(json_equal(unwatched, watched), "%s", line);
    }
}

/* A quantum of one cycle ends during every reference, so two processes take strict turns, and with
 * no ASIDs each turn starts with an empty TLB. */
Test(os_random_options, no_hit_slips_in_after_the_quantum_has_ended)
{
    const char *process = "--generate loop:pages=1:refs=200:writes=0";
    const struct run *run = simulate("--engine model --asids 0 --quantum 20ns --disk 20ns "
                                     "--warmup 20 --limit 120 %s %s",
                                     process, process);

    assert_count(run, "tlb_hits", 0);
    assert_count(run, "tlb_misses", 100);
}
