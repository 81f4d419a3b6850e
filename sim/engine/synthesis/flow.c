#include "sim/engine/synthesis/flow.h"

#include "model/base/allocate.h"
#include "sim/host/folders.h"
#include "sim/host/tool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PLACE_AND_ROUTE                                                                            \
    "nextpnr-ice40 --hx8k --package ct256 --json netlist.json --freq 50 --seed 1 "                 \
    "--timing-allow-fail --log nextpnr.log"

/* For a design that is too large to place: slower than small ones measure (docs/synthesis.md). */
#define NS_FOR_EACH_LUT 2.0

/* Two rounds of this flatten the priority chains, which ABC's own script leaves as written. */
#define BALANCE "strash;dch;if,-g;"

#define MAP_TO_CELLS                                                                               \
    "logger -warn \"Latch inferred\"\n"                                                            \
    "synth_ice40 -top synth_mmu -run :map_ffs\n"                                                   \
    "select -assert-none t:*DLATCH* t:*dlatch*\n"                                                  \
    "synth_ice40 -run map_ffs:map_luts\n"                                                          \
    "abc -lut 4 -script +" BALANCE BALANCE "strash;dch;if;mfs2;lutpack\n"                          \
    "synth_ice40 -run map_luts:check\n"                                                            \
    "rename -top synth_mmu\n"                                                                      \
    "tee -q -o cells.txt select -count t:SB_LUT4\n"                                                \
    "tee -q -a cells.txt select -count t:SB_DFF*\n"                                                \
    "tee -q -a cells.txt select -count t:SB_RAM*\n"                                                \
    "tee -q -a cells.txt ltp synth_mmu/t:SB_LUT4 synth_mmu/w:*\n"

/* The flip-flops around the MMU join it only now, so they are neither counted nor optimized. Those
 * of ports that the configuration does not use drop out. */
#define WRAP                                                                                       \
    "hierarchy -top synth_top; proc; flatten; simplemap; opt_dff; opt_merge\n"                     \
    "techmap -map +/ice40/ff_map.v; opt_clean -purge; write_json netlist.json\n"

static const struct {
    const char *path, *text;
} wrappers[] = {
#include "embedded_wrappers.h"
};

static unsigned long number_set(const struct invocation *settings, const char *name_and_sign)
{
    unsigned long number = 0;

    for (size_t i = 0; i < settings->count; i++) {
        if (strncmp(settings->words[i], name_and_sign, strlen(name_and_sign)) == 0)
            number = strtoul(settings->words[i] + strlen(name_and_sign), NULL, 10);
    }
    return number;
}

static char *write_script(const struct sources *sources, const struct invocation *settings)
{
    char *text = NULL;
    size_t size = 0;
    FILE *script = open_memstream(&text, &size);

    /* Enough for the ports of the widest mode */
    fprintf(script, "verilog_defaults -add -DSYNTH_OUTPUTS=470 -DSYNTH_INPUTS=%lu\n",
            520 + 8 * number_set(settings, "CACHE_LINE_BYTES=") +
                2 * number_set(settings, "ASID_BITS="));
    fputs("verilog_defaults -add -Iyours -Irtl -Itestbench\n", script);
    for (size_t i = 0; i < sources->count; i++) {
        const struct source *file = &sources->files[i];

        if (source_has_modules(file))
            fprintf(script, "read_verilog -defer %s%s\n",
                    strcasecmp(strrchr(file->path, '.'), ".sv") == 0 ? "-sv " : "", file->path);
    }
    fputs("read_verilog -defer testbench/synth/synth_mmu.v\nchparam", script);
    for (size_t i = 0; i < settings->count; i++) {
        const char *setting = settings->words[i], *sign = strchr(setting, '=');

        fprintf(script, " -set %.*s %s", (int)(sign - setting), setting, sign + 1);
    }
    fputs(" synth_mmu\n" MAP_TO_CELLS "read_verilog testbench/synth/synth_top.v\n" WRAP, script);
    fclose(script);
    return text;
}

bool flow_plan(struct flow *flow, const struct invocation *settings, const char *rtl_dir,
               struct error *error)
{
    static const struct tool_need tools[] = {
        {.program = "yosys", .purpose = "synthesis", .debian = "yosys", .conda = "yosys"},
        {.program = "nextpnr-ice40", .purpose = "synthesis", .debian = "nextpnr-ice40"},
    };

    *flow = (struct flow){.rtl_dir = rtl_dir, .key = NEW_KEY};
    if (!sources_load(&flow->sources, rtl_dir, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        if (!tool_find(&tools[i], error))
            return false;
        key_add_tool(&flow->key, tools[i].program);
    }
    flow->script = write_script(&flow->sources, settings);
    key_add_text(&flow->key, flow->script);
    key_add_text(&flow->key, PLACE_AND_ROUTE);
    for (size_t i = 0; i < COUNT_OF(wrappers); i++)
        key_add_text(&flow->key, wrappers[i].text);
    for (size_t i = 0; i < flow->sources.count; i++) {
        if (strncmp(flow->sources.files[i].path, "sim/", 4) != 0)
            key_add_text(&flow->key, flow->sources.files[i].text);
    }
    return true;
}

void flow_clear(struct flow *flow)
{
    sources_clear(&flow->sources);
    free(flow->script);
}

/* From the first `mark` to the end of its line. The caller frees it. */
static char *line_from(const char *text, const char *mark)
{
    const char *start = strstr(text, mark) ? strstr(text, mark) : text;

    return format_text("%.*s", (int)strcspn(start, "\n"), start);
}

static void explain_refusal(const struct flow *flow, const char *output, struct error *error)
{
    char *message = sources_translate(&flow->sources, output);
    const char *rule = strstr(message, "_must_");

    if (strstr(message, "Latch inferred")) {
        char *latch = line_from(message, "Latch inferred");

        fail_check(error,
                   "the design has a latch; in an `always @*` block, give each signal a value on "
                   "every path\n%s",
                   latch);
        free(latch);
    } else if (rule) {
        while (rule > message && rule[-1] != '\\')
            rule--;
        fail(error, "the parameters break a rule: %.*s", (int)strcspn(rule, "'"), rule);
    } else {
        fail(error, "Yosys cannot synthesize the Verilog%s%s:\n%s", flow->rtl_dir ? " in " : "",
             flow->rtl_dir ? flow->rtl_dir : "", message);
    }
    free(message);
}

static bool map_to_cells(const struct flow *flow, const char *folder, struct error *error)
{
    const char *command[] = {"yosys", "-q", "-l", "yosys.log", "-s", "mmu.ys", NULL};
    char *output;

    for (size_t i = 0; i < COUNT_OF(wrappers) && !failed(error); i++)
        write_source(folder, wrappers[i].path, wrappers[i].text, error);
    if (failed(error) || !sources_write(&flow->sources, folder, error) ||
        !write_source(folder, "mmu.ys", flow->script, error))
        return false;
    if (!tool_run(folder, command, &output))
        explain_refusal(flow, output, error);
    free(output);
    return !failed(error);
}

/* Moves past `mark`, and gives the number that follows it. */
static double number_after(const char **text, const char *mark)
{
    const char *at = strstr(*text, mark);

    *text = at ? at + strlen(mark) : "";
    return strtod(*text, NULL);
}

/* The frequency is an estimate until the design has been routed. */
static bool count_cells(const char *folder, struct fpga_cost *cost, struct error *error)
{
    char *path = format_text("%s/cells.txt", folder), *text = read_source(path, error);
    const char *at = text;

    cost->lut4 = (uint64_t)number_after(&at, "");
    cost->ff = (uint64_t)number_after(&at, "objects.");
    cost->block_rams = (uint64_t)number_after(&at, "objects.");

    double depth = number_after(&at, "(length=");

    if (depth >= 1)
        cost->centi_mhz = (uint64_t)(1e5 / (depth * NS_FOR_EACH_LUT));
    else
        fail(error, "Yosys found no logic in the design; are its outputs driven?");
    free(text);
    free(path);
    return !failed(error);
}

static bool place_and_route(const char *folder, struct fpga_cost *cost, struct error *error)
{
    struct invocation command = {0};
    char *output;

    invocation_add_all(&command, PLACE_AND_ROUTE);
    cost->fits = tool_run(folder, (const char *const *)command.words, &output);

    const char *at = output;
    char *problem = line_from(output, "ERROR");
    double mhz = 0;

    /* The last figure is the one after routing. */
    while ((at = strstr(at, "Max frequency")))
        mhz = number_after(&at, "': ");
    if (cost->fits && mhz > 0)
        cost->centi_mhz = (uint64_t)(100 * mhz + 0.5);
    else if (strstr(problem, "loop"))
        fail_check(error, "the design has a combinational loop; nextpnr says\n%s", problem);
    else if (cost->fits || !(strstr(problem, "place") || strstr(problem, "expand region")))
        fail(error, "nextpnr-ice40 gave no frequency:\n%s", problem);
    free(problem);
    free(output);
    invocation_clear(&command);
    return !failed(error);
}

bool flow_run(const struct flow *flow, const char *folder, struct fpga_cost *cost,
              struct error *error)
{
    return map_to_cells(flow, folder, error) && count_cells(folder, cost, error) &&
           place_and_route(folder, cost, error);
}
