#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <string.h>

#define BELADY "--refs '1 2 3 4 1 2 5 1 2 3 4 5'"

/* What a shell, gnuplot, XML, HTML or a spreadsheet would take for more than text. */
#define ODD "=\"'`>ran`$(>ran)<b>%s@_&#x;]]>\\"

static const struct run *in_scratch(const char *const *arguments)
{
    return run_launch((struct launch){.arguments = arguments, .directory = scratch_path(".")});
}

/* The words that a viewer shows. The picture must be well-formed XML. */
static const char *words_of(const char *svg)
{
    const struct run *run = run_program("xmllint", "--xpath", "string(/)", svg);

    assert_status(run, 0);
    return run->out;
}

static const char *plotted(const char *line)
{
    const char *path = scratch_path("plot.svg");

    assert_status(mmulab_line("%s --engine model --plot %s", line, path), 0);
    return words_of(path);
}

static size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

Test(plots, a_run_plots_its_access_time_unless_told_otherwise)
{
    /* After the warm-up each reference is a hit: 20 ns for the TLB and 100 for memory. */
    const char *run = "run --refs '1 1 1 1' --warmup 1";

    assert_contains(plotted(run), "Effective access time: 120 ns");
    assert_contains(plotted(text_of("%s --plot-kind cycles", run)), "15  (83.3%)");
    assert_contains(plotted(text_of("%s --plot-kind utilization", run)), "utilization: 100%");
    assert_contains(plotted(text_of("%s --plot-kind faults", run)), "Page faults against frames");
}

Test(plots, base_limit_plots_its_memory_map)
{
    const char *path = scratch_file("two.scn", "process editor size=600K\ncompute 20ms\n"
                                               "process compiler size=1000K\ncompute 20ms\n");
    const char *words = plotted(text_of("run --mode base-limit --memory 2M %s", path));

    assert_contains(words, "Memory map over time");
    assert_contains(words, "editor  600K");
    assert_contains(words, "compiler  1000K");
}

Test(plots, the_waits_can_be_left_out_and_the_eat_drawn_against_references)
{
    const char *run = plotted("run --engine model --plot-kind busy " BELADY);
    const char *sweep = plotted("sweep --frames 3,4 --plot-kind busy " BELADY);

    assert_contains(run, "page-table walks");
    assert_contains(sweep, "page-table walks");
    cr_expect_null(strstr(run, "waiting for the disk"));
    cr_expect_null(strstr(sweep, "waiting for the disk"));
    assert_contains(plotted("run --engine model --plot-kind eat-by-reference " BELADY),
                    "references");
}

Test(plots, a_sweep_plots_what_suits_its_options)
{
    const char *faults = plotted("sweep --frames 1..5 --policy fifo,lru " BELADY);

    assert_contains(faults, "Page faults against frames");
    assert_contains(faults, "Belady's anomaly");
    cr_assert_null(strstr(plotted("sweep --frames 1..5 --policy lru " BELADY), "Belady"));
    assert_contains(plotted("sweep --copies 1..3 " BELADY), "utilization against processes");
    assert_contains(plotted("sweep --policy aging:bits=2,12:tick=3 " BELADY), "against aging:bits");
    assert_contains(plotted("sweep --mem 50ns,100ns " BELADY), "access time against --mem");
    assert_contains(plotted("sweep --mode sv32,sv39 --plot-kind pte_reads " BELADY), "sv39");
    assert_contains(plotted("sweep --mode sv32,sv39 --plot-kind cycles " BELADY), "table walks");
}

Test(plots, too_many_lines_are_thinned_and_the_title_says_so)
{
    assert_contains(plotted("sweep --frames 1..3 --seed 1..12 " BELADY), "(10 of 12 lines)");
}

Test(plots, a_run_with_no_references_still_has_its_plots)
{
    const char *path = scratch_file("idle.scn", "process a\nexit\n");

    assert_contains(plotted(text_of("run %s", path)), "Effective access time");
    assert_contains(plotted(text_of("run %s --plot-kind cycles", path)), "cycles");
    assert_contains(plotted(text_of("sweep %s --frames 1,2", path)), "Page faults");
}

Test(plots, the_ending_chooses_png)
{
    const char *path = scratch_path("plot.PNG");

    assert_status(mmulab_line("sweep --frames 1..5 --plot %s " BELADY, path), 0);
    cr_assert_arr_eq(read_file(path, NULL), "\x89PNG", 4);
}

Test(plots, a_plot_that_cannot_be_drawn_is_refused)
{
    const char *svg = scratch_path("plot.svg");

    assert_refused(mmulab_line("sweep --refs 1 --plot %s", scratch_path("a.pdf")), ".svg or .png");
    assert_refused(mmulab_line("sweep --refs 1 --plot %s --plot-kind fast", svg), "no such plot");
    assert_refused(mmulab_line("sweep --refs 1 --plot %s --plot-kind memory", svg), "single run");
    assert_refused(mmulab_line("run --engine model --refs 1 --plot %s --plot-kind memory", svg),
                   "--mode base-limit");
    cr_assert_not(file_exists(svg));
}

Test(plots, without_gnuplot_a_plot_is_refused_but_a_page_keeps_its_tables)
{
    static const char *const commands[] = {"run", "sweep"};
    const char *page = scratch_path("page.html");

    for (size_t i = 0; i < 2; i++) {
        struct launch launch = {.environment = WORDS("PATH=/nonexistent")};

        launch.arguments =
            WORDS(commands[i], "--engine=model", "--refs=1", "--plot", scratch_path("plot.svg"));
        assert_refused(run_launch(launch), "gnuplot-nox");
        launch.arguments = WORDS(commands[i], "--engine=model", "--refs=1", "--html", page);
        assert_status(run_launch(launch), 0);
        cr_assert_eq(occurrences(read_file(page, NULL), "has no plots"), 1);
        assert_contains(read_file(page, NULL), "<table");
    }
}

Test(plots, a_page_holds_its_plots_and_loads_nothing)
{
    const char *path = scratch_path("page.html");

    assert_status(mmulab_line("sweep --frames 3,4 --policy fifo --html %s " BELADY, path), 0);

    const char *page = read_file(path, NULL);
    cr_assert_geq(occurrences(page, "<svg"), 2);
    cr_assert_eq(occurrences(page, "<tr class=marked"), 1);
    cr_assert_eq(occurrences(page, "href="), occurrences(page, "href='#"));
    cr_assert_eq(occurrences(page, "src=") + occurrences(page, "url("), 0);
}

static void assert_page_keeps_text(void)
{
    const char *page = read_file(scratch_path(ODD ".html"), NULL);

    assert_contains(page, "$(&gt;ran)&lt;b&gt;");
    cr_assert_null(strstr(page, "ran)<b>"));
    cr_assert_not(file_exists(scratch_path("ran")));
}

Test(plots, an_odd_name_stays_text_in_a_runs_plot_and_page)
{
    scratch_file(ODD, "R 0x1000\n");
    assert_status(in_scratch(WORDS("run", "--engine=model", ODD, "--plot", ODD ".svg", "--html",
                                   ODD ".html")),
                  0);
    assert_contains(words_of(scratch_path(ODD ".svg")), ODD);
    assert_page_keeps_text();
}

Test(plots, an_odd_name_stays_text_in_a_sweeps_plot_page_and_csv)
{
    static const char *const frames[] = {"--frames=2", "--frames=2,3"}; /* bars, then lines */

    scratch_file(ODD ".c", read_file("tests/sweep/data/gated.c", NULL));
    for (size_t i = 0; i < 2; i++) {
        assert_status(in_scratch(WORDS("sweep", "--refs=1", frames[i], "--policy=lru," ODD ".c",
                                       "--plot", ODD ".svg", "--html", ODD ".html", "--csv=a.csv")),
                      0);
        assert_contains(words_of(scratch_path(ODD ".svg")), ODD ".c");
        assert_contains(read_file(scratch_path("a.csv"), NULL), "\n\"'=\"\"'`>ran`$(>ran)<b>");
        assert_page_keeps_text();
    }
}
