/* What was run, and on what. */
#include "sim/report/text/report.h"

#include "sim/host/figures.h"
#include "sim/report/data/traces.h"

#include <inttypes.h>
#include <stdlib.h>

static void print_option(const struct report *report, const char *before, enum option_id id,
                         const char *after)
{
    char *text = option_text(report->options, id);

    fputs(before, report->out);
    print_padded(report->out, text, 0);
    fputs(after, report->out);
    free(text);
}

static void print_workload(const struct report *report)
{
    const struct counters *counters = report->counters;
    FILE *out = report->out;

    traces_print_forms(out, report->input);
    print_labelled(out, "Workload", "%s: %s, %s", counted(counters->references, "reference").text,
                   counted(counters->reads, "read").text, counted(counters->writes, "write").text);
    if (counters->fetches)
        fprintf(out, ", %s", counted(counters->fetches, "fetch").text);
    if (report->config->warmup)
        fprintf(out, "; after a warm-up of %s", format_count(report->config->warmup).text);
    fputc('\n', out);
}

static void print_tlb(const struct report *report)
{
    const struct mmu_config *mmu = &report->config->mmu;

    if (!mmu->tlb_entries) {
        fputs(", no TLB", report->out);
        return;
    }
    fprintf(report->out, ", %" PRIu64 "-entry ", mmu->tlb_entries);
    if (mmu->tlb_ways && mmu->tlb_ways < mmu->tlb_entries)
        fprintf(report->out, "%" PRIu64 "-way ", mmu->tlb_ways);
    print_option(report, "", OPTION_TLB_POLICY, " TLB");
    if (mmu->walker == BY_SOFTWARE)
        fputs(", software walker", report->out);
}

static void print_mmu(const struct report *report)
{
    const struct mmu_config *mmu = &report->config->mmu;
    FILE *out = report->out;

    print_labelled(out, "MMU", "%s", mode_info(mmu->mode)->name);
    if (mmu->mode == MODE_FLAT || mmu->mode == MODE_REGISTERS)
        fprintf(out, ", %" PRIu64 "-bit addresses", mmu->address_bits);
    if (mmu->mode != MODE_BASE_LIMIT && !report->run->board)
        fprintf(out, ", %s%s pages", format_size(mmu->page_size).text,
                mmu->page_size < 1024 ? "-byte" : "");
    if (option_applies(report->options, OPTION_TLB))
        print_tlb(report);
    if (report->config->paging.ad == BY_SOFTWARE)
        fputs(", software A/D bits", out);
    print_option(report, "; ", OPTION_ENGINE, " engine");
    if (report->options->engine.rtl_dir)
        print_option(report, " with the modules in ", OPTION_RTL, "");
    fputc('\n', out);
}

static void print_os(const struct report *report)
{
    const struct config *config = report->config;
    FILE *out = report->out;

    if (config->mmu.mode == MODE_BASE_LIMIT) {
        print_labelled(out, "OS", "%s of memory in units of %s",
                       format_size(config->partitions.memory).text,
                       format_size(config->mmu.page_size).text);
        print_option(report, ", ", OPTION_FIT, " fit");
        print_option(report, ", ", OPTION_BINDING, "-time binding");
        fputs(config->partitions.compact ? ", compaction" : "", out);
    } else {
        print_labelled(out, "OS", "%s (%s)", counted(config->paging.frames, "frame").text,
                       format_size(config->partitions.memory).text);
        if (config->paging.own_pager)
            print_option(report, ", the pager in ", OPTION_PAGER, "");
        else
            print_option(report, ", ", OPTION_POLICY, " replacement");
        if (config->processes.scope == SCOPE_LOCAL)
            print_option(report, ", local scope, ", OPTION_ALLOCATION, " allocation");
    }
    if (config->processes.load.kind != LOAD_NONE)
        print_option(report, ", load control ", OPTION_LOAD_CONTROL, "");
    if (report->options->preset)
        print_option(report, "; preset ", OPTION_PRESET, "");
    fputc('\n', out);
}

/* The time really used, which is a whole number of cycles. */
static void print_time(const struct report *report, const char *name, picoseconds_t asked)
{
    picoseconds_t used = config_cycles(report->config, asked) * report->config->clock;

    fprintf(report->out, ", %s %s", name, format_time(used).text);
    if (used != asked)
        fprintf(report->out, " (%s rounded up to cycles)", format_time(asked).text);
}

static void print_timing(const struct report *report)
{
    const struct config *config = report->config;

    if (config->clock_from_synthesis)
        print_labelled(report->out, "FPGA", "%s, %s, %s; %.2f MHz%s\n",
                       counted(config->fpga.lut4, "LUT").text,
                       counted(config->fpga.ff, "flip-flop").text,
                       counted(config->fpga.block_rams, "block RAM").text, fpga_mhz(&config->fpga),
                       config->fpga.fits ? "" : ", an estimate, since it does not fit");
    print_labelled(report->out, "Timing", "clock %s", format_time(config->clock).text);
    print_time(report, "memory", config->memory_time);
    if (!report->run->board && config->mmu.mode != MODE_BASE_LIMIT)
        print_time(report, "fault handler", config->fault_time);
    if (config->mmu.walker == BY_SOFTWARE)
        print_time(report, "TLB refill", config->refill_time);
    print_time(report, "disk", config->disk.access);
    if (config->disk.rate)
        fprintf(report->out, " + %s a second", format_size(config->disk.rate).text);
    fputc('\n', report->out);
}

void report_setup(const struct report *report)
{
    if (report->run->board)
        report_guest(report);
    print_workload(report);
    print_mmu(report);
    if (!report->run->board)
        print_os(report);
    print_timing(report);
}
