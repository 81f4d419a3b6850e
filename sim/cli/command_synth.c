/* mmulab synth: the size and speed of a design on an FPGA. */
#include "sim/cli/commands.h"
#include "sim/engine/synthesis/synthesis.h"
#include "sim/host/figures.h"
#include "sim/host/quote.h"
#include "sim/report/data/results.h"

#include <inttypes.h>

static void print_text(const struct fpga_cost *cost, const char *folder)
{
    printf("On an iCE40 HX8K, with no latches and %s. The logs are in ",
           counted(cost->block_rams, "block RAM").text);
    print_shell_word(stdout, folder);
    printf("\n%slut4=%" PRIu64 " ff=%" PRIu64 " mhz=%.2f\n",
           cost->fits ? "" : "The design does not fit, so its frequency is only an estimate.\n",
           cost->lut4, cost->ff, fpga_mhz(cost));
}

static void print_object(const struct fpga_cost *cost)
{
    json_t *object = json_pack("{so so sf}", "lut4", json_count(cost->lut4), "ff",
                               json_count(cost->ff), "mhz", fpga_mhz(cost));

    if (cost->block_rams)
        json_object_set_new(object, "block_rams", json_count(cost->block_rams));
    if (!cost->fits)
        json_object_set_new(object, "mhz_estimated", json_count(1));
    print_json(stdout, object);
    json_decref(object);
}

void command_synth(const struct command_line *line, struct error *error)
{
    struct options options;
    struct fpga_cost cost;

    if (line->file_count || line->program) {
        fail(error, "synth takes no files; name a folder of your own Verilog with --rtl DIR");
        return;
    }
    if (!command_line_options(line, &options, error))
        return;

    struct design design = {&options.config.mmu, options.engine.rtl_dir, options.overrides};
    const char *folder = synthesize(design, &cost, error);

    if (folder && options.json)
        print_object(&cost);
    else if (folder)
        print_text(&cost, folder);
}
