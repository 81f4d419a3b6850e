#include "sim/wave/vcd.h"

#include <inttypes.h>
#include <string.h>

struct vcd vcd_start(FILE *file, const char *unit)
{
    fprintf(file, "$version mmulab %s $end\n$timescale %s $end\n", MMULAB_VERSION, unit);
    return (struct vcd){.file = file};
}

/* A signal's code is its number, in letters. */
static void put_code(FILE *file, size_t signal)
{
    do
        putc('a' + (int)(signal % 26), file);
    while (signal /= 26);
}

static void end_change(FILE *file, const char *separator, size_t signal)
{
    fputs(separator, file);
    put_code(file, signal);
    putc('\n', file);
}

void vcd_enter_scope(struct vcd *vcd, const char *name)
{
    fprintf(vcd->file, "$scope module %s $end\n", name);
}

void vcd_leave_scope(struct vcd *vcd)
{
    fputs("$upscope $end\n", vcd->file);
}

void vcd_declare(struct vcd *vcd, const char *name, enum signal_kind kind, unsigned width)
{
    if (kind == SIGNAL_BITS)
        fprintf(vcd->file, "$var wire %u ", width);
    else
        fputs(kind == SIGNAL_TEXT ? "$var string 1 " : "$var real 64 ", vcd->file);
    put_code(vcd->file, vcd->declared++);
    fprintf(vcd->file, " %s $end\n", name);
}

void vcd_advance(struct vcd *vcd, uint64_t time)
{
    if (!vcd->started)
        fputs("$enddefinitions $end\n", vcd->file);
    vcd->started = true;
    fprintf(vcd->file, "#%" PRIu64 "\n", time);
}

void vcd_set_bits(struct vcd *vcd, size_t signal, const char *bits)
{
    FILE *file = vcd->file;
    bool vector = bits[1] != '\0';

    while (bits[0] == '0' && bits[1]) /* a reader puts leading zeros back */
        bits++;
    if (bits[strspn(bits, "z")] == '\0') /* and it extends a z */
        bits = "z";
    if (vector)
        putc('b', file);
    fputs(bits, file);
    end_change(file, vector ? " " : "", signal);
}

/* A value is one word, so spaces and odd bytes are written in octal. */
void vcd_set_text(struct vcd *vcd, size_t signal, const char *text)
{
    FILE *file = vcd->file;

    putc('s', file);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        fprintf(file, *at > ' ' && *at <= '~' && *at != '\\' ? "%c" : "\\%03o", *at);
    end_change(file, " ", signal);
}

void vcd_set_real(struct vcd *vcd, size_t signal, double value)
{
    FILE *file = vcd->file;

    fprintf(file, "r%.16g", value);
    end_change(file, " ", signal);
}
