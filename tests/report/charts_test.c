#include "sim/report/plot/memory_chart.h"
#include "sim/report/plot/scale.h"
#include "sim/report/plot/trend.h"

#include <criterion/criterion.h>

Test(charts, numbers_are_rounded_in_their_units)
{
    cr_expect_str_eq(rounded(1500, UNIT_NS).text, "1.5 µs");
    cr_expect_str_eq(rounded(999.7e3, UNIT_NS).text, "1 ms");
    cr_expect_str_eq(rounded(123456, UNIT_COUNT).text, "123,456");
    cr_expect_str_eq(rounded(2.5e6, UNIT_COUNT).text, "2.5 M");
    cr_expect_str_eq(rounded(2160 << 10, UNIT_BYTES).text, "2160K");
    cr_expect_str_eq(rounded(3 << 19, UNIT_BYTES).text, "1.5M");
    cr_expect_str_eq(rounded(0.975, UNIT_SHARE).text, "97.5%");
}

Test(charts, a_long_trend_keeps_its_shape_in_few_points)
{
    struct chart *chart = chart_create("", "");
    struct trend trend = {0};
    cycles_t cycles = 0;

    /* Half of the references take 1 cycle, and then half take 3. */
    for (uint64_t reference = 1; reference <= 1000000; reference++) {
        cycles += reference <= 500000 ? 1 : 3;
        trend_add(&trend, (struct sample){cycles, cycles, reference});
    }
    trend_draw(&trend, 10, chart);

    const struct series *recent = chart->series[0], *running = chart->series[1];
    cr_assert(running->point_count > 300 && running->point_count <= TREND_SAMPLES);
    cr_assert_eq(running->points[0].y, 10);
    cr_assert_eq(running->points[running->point_count - 1].y, 20);
    cr_assert_eq(recent->points[recent->point_count - 1].y, 30);
    chart_destroy(chart);
}

Test(charts, a_wait_is_drawn_level_at_zero)
{
    struct chart *chart = chart_create("", "");
    struct trend trend = {0};

    /* Busy until cycle 10, idle until 9,000, and busy until 10,000. */
    trend_add(&trend, (struct sample){10, 10, 10});
    trend_add(&trend, (struct sample){9000, 10, 9000});
    trend_add(&trend, (struct sample){10000, 1010, 10000});
    trend_draw_share(&trend, chart);

    const double steps[][2] = {{0, 1}, {10, 1}, {10, 0}, {9000, 0}, {9000, 1}, {10000, 1}};
    const struct series *drawn = chart->series[1];
    cr_assert_eq(drawn->point_count, COUNT_OF(steps));
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        cr_expect(drawn->points[i].x == steps[i][0] && drawn->points[i].y == steps[i][1]);
    chart_destroy(chart);
}

Test(charts, a_process_that_is_moved_starts_a_new_stay_in_its_old_colour)
{
    const struct partition_status both[] = {{0, 10, "a"}, {10, 20, "b"}};
    const struct partition_status hole[] = {{0, 10, NULL}, {10, 20, "b"}};
    const struct partition_status moved[] = {{0, 20, "b"}, {20, 10, NULL}};
    struct memory_map map = {0};

    memory_map_note(&map, 0, both, 2);
    memory_map_note(&map, 5, hole, 2);
    memory_map_note(&map, 8, moved, 2);
    cr_assert_eq(map.count, 3);
    cr_assert(map.stays[0].until == 5 && map.stays[1].until == 8 && map.stays[2].until == NEVER);
    cr_assert(map.stays[2].color == map.stays[1].color && map.stays[0].color != map.stays[1].color);
    memory_map_free(&map);
}
