#include "sim/engine/vector_bench.h"
#include "sim/engine/verify/variants.h"
#include "sim/input/file/lines.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#define VECTORS "testbench/open.vec"

/* A load from a 1 GB page at 0x80000000 that lacks A. */
#define ACCESS                                                                                     \
    "mode=sv39 root=0x80001000 priv=s sum=0 mxr=0 adue=1 op=r va=0x123 mem=0x80001000:0x2000000f "
#define RESULT "expect=ok pa=0x80000123 after=0x80001000:0x2000004f\n"

static const struct run *check_text(const char *text)
{
    return mmulab("check", "--engine", "model", scratch_file("cases.vec", text));
}

Test(engine_vectors, all_pass_on_every_engine)
{
    for (const char *const *engine = WORDS("rtl", "model", "lockstep"); *engine; engine++) {
        const struct run *run = mmulab("check", "--engine", *engine, VECTORS);

        assert_status(run, 0);
        cr_assert_str_eq(run->out, "2000 passed, 0 failed\n");
    }
}

/* In lockstep, the vectors of the mode that the variant is compiled for; on the twin, all. */
static void check_variant(struct mmu_config config, enum engine_kind kind)
{
    struct error error = {0};
    struct engine_options options = {.kind = kind};
    struct vector_bench *bench = vector_bench_create(&config, &options, &error);
    struct lines *lines = lines_open(VECTORS, &error);
    struct vector vector;
    unsigned passed = 0;

    cr_assert(bench && lines, "%s", error.message);
    while (vector_read(lines, &vector, &error)) {
        if (kind == ENGINE_LOCKSTEP && vector.mode != config.mode)
            continue;

        char *difference = vector_bench_run(bench, &vector);

        cr_assert_null(difference, "line %lu: %s %s", vector.line, difference, error.message);
        passed++;
    }
    cr_assert_geq(passed, kind == ENGINE_LOCKSTEP ? 300 : 2000, "%s", error.message);
    lines_close(lines);
    vector_bench_destroy(bench);
}

#define VECTOR_TEST(name, ...)                                                                     \
    Test(engine_vectors, name##_passes_them)                                                       \
    {                                                                                              \
        check_variant(variant_##name(), ENGINE_MODEL);                                             \
        check_variant(variant_##name(), ENGINE_LOCKSTEP);                                          \
    }
RISCV_VARIANTS(VECTOR_TEST)

Test(engine_vectors, each_kind_of_wrong_result_is_named_with_its_line)
{
    const struct run *run = check_text(
        ACCESS RESULT ACCESS "expect=page-fault after=-\n" ACCESS
                             "expect=ok pa=0x80000124 after=0x80001000:0x2000004f\n" ACCESS
                             "expect=ok pa=0x80000123 after=-\n" ACCESS
                             "expect=ok pa=0x80000123 after=0x80001000:0x2000004f,0x80002000:1\n");

    assert_status(run, 1);
    assert_contains(run->out, "cases.vec:2: the result was ok, but should be page-fault");
    assert_contains(run->out, ":3: the physical address was 0x80000123, but should be 0x80000124");
    assert_contains(run->out,
                    ":4: the PTE at 0x80001000 ended as 0x2000004f, but should be 0x2000000f");
    assert_contains(run->out, ":5: the PTE at 0x80002000 ended as 0x0, but should be 0x1");
    assert_contains(run->out, "\n1 passed, 4 failed\n");
}

Test(engine_vectors, a_file_reads_the_same_however_it_was_saved)
{
    const struct run *run = check_text(
        "\xef\xbb\xbf# title\r\n\r\n  AFTER=80001000:2000004F\tpa=80000123 expect=OK " ACCESS
        "# note");

    cr_assert_str_eq(run->out, "1 passed, 0 failed\n", "%s", run->err);
}

Test(engine_vectors, a_mistake_in_the_file_is_refused_with_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"# nothing\n", "there are no cases"},
        {"\nR 0x1000\n", "cases.vec:2: 'R' is not KEY=VALUE"},
        {ACCESS "colour=red " RESULT, "unknown key 'colour'"},
        {ACCESS "op=w " RESULT, "op= stands twice"},
        {ACCESS "expect=ok pa=0", "no after="},
        {ACCESS "expect=ok after=-", "no pa="},
        {ACCESS "expect=page-fault pa=0 after=-", "remove pa="},
        {ACCESS "expect=fine after=-", "must be ok|page-fault|access-fault"},
        {ACCESS "expect=ok pa=-1 after=-", "not a hexadecimal number"},
        {ACCESS "expect=ok pa=0x100000000000000 after=-", "more than the mode's 56 bits"},
        {ACCESS "expect=ok pa=0 after=0x80001000", "is not ADDRESS:PTE"},
        {ACCESS "expect=ok pa=0 after=0x90000000:1", "outside the RAM"},
        {ACCESS "expect=ok pa=0 after=0x8ffffffc:1", "not a multiple"},
        {ACCESS "expect=ok pa=0 after=0x80000000:1,0x80000000:2", "stands twice"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(check_text(cases[i][0]), cases[i][1]);
    assert_refused(mmulab("check", "missing.vec"), "missing.vec");
    assert_refused(mmulab("check"), "needs a file");
}
