/* The parts of the report that only a boot has. */
#include "sim/report/text/report.h"

#include "sim/boot/board.h"
#include "sim/host/figures.h"
#include "sim/host/words.h"
#include "sim/report/data/results.h"

void report_guest(const struct report *report)
{
    const struct boot_options *boot = &report->options->boot;
    struct board_status status = board_status(report->run->board);
    FILE *out = report->out;

    fputc('\n', out);
    print_labelled(out, "Guest", "%s", "");
    print_padded(out, boot->kernel, 0);
    fprintf(out, " in %s of RAM", format_size(report->config->partitions.memory).text);
    if (status.firmware) {
        fputs(", after ", out);
        print_padded(out, boot->bios ? boot->bios : "OpenSBI", 0);
    }
    fprintf(out, "; ended: %s\n", status.ended);
    print_labelled(out, "Hart", "%s", counted(status.counters->instructions, "instruction").text);
    if (boot->from)
        fprintf(out, ", counted from %s",
                quote_word((struct word){boot->from, strcspn(boot->from, "\r\n")}).text);
    fputc('\n', out);
}

void report_privileges(const struct report *report)
{
    static const enum privilege privileges[] = {PRIVILEGE_USER, PRIVILEGE_SUPERVISOR,
                                                PRIVILEGE_MACHINE};
    const cycles_t *cycles_in = board_status(report->run->board).counters->cycles_in;

    if (counters_cycles(report->counters))
        fputs("\nBy privilege, waits included\n", report->out);
    for (size_t i = 0; i < COUNT_OF(privileges); i++)
        report_share(report, privilege_name(privileges[i]), cycles_in[privileges[i]], "");
}

static void print_faults(const struct report *report, const struct core_counters *own)
{
    const struct counters *counters = report->counters;
    double service = board_fault_service_cycles(report->run->board);
    FILE *out = report->out;

    print_labelled(out, "Faults", "%s", counted(counters->page_faults, "page fault").text);
    if (own->faults_served < counters->page_faults)
        fprintf(out, "; the instruction completed after %s of them",
                format_count(own->faults_served).text);
    fputc('\n', out);
    if (own->faults_served)
        print_labelled(out, "", "mean cost, from the trap to completion: %s cycles = %s\n",
                       decimal(service, 0).text, duration(report->config, service).text);
}

void report_guest_work(const struct report *report)
{
    const struct counters *counters = report->counters;
    struct board_status status = board_status(report->run->board);
    FILE *out = report->out;

    fputc('\n', out);
    report_translation(report);
    if (status.counters->untranslated)
        print_labelled(out, "Bare", "%s made with translation off\n",
                       counted(status.counters->untranslated, "reference").text);
    print_labelled(out, "Fences", "%s", format_count(counters->fences).text);
    if (report->options->boot.check_fences)
        fprintf(out, "; %s of a stale TLB entry", counted(status.counters->stale_uses, "use").text);
    fputc('\n', out);
    print_faults(report, status.counters);
    if (counters->disk_ops)
        print_labelled(out, "Disk", "%s KB read and %s KB written, in %s\n",
                       decimal((double)status.disk_bytes_read / 1024, 1).text,
                       decimal((double)status.disk_bytes_written / 1024, 1).text,
                       counted(counters->disk_ops, "request").text);
}
