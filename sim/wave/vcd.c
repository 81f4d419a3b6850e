/* Value Change Dump (IEEE 1364), with GTKWave's extension for text. */
#include "sim/wave/wave_format.h"

#include "model/base/allocate.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct vcd {
    struct wave_writer writer;
    FILE *file;
    size_t declared;
    bool started;
};

static struct vcd *vcd_of(struct wave_writer *writer)
{
    return CONTAINER_OF(writer, struct vcd, writer);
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

static void enter_scope(struct wave_writer *writer, const char *name)
{
    fprintf(vcd_of(writer)->file, "$scope module %s $end\n", name);
}

static void leave_scope(struct wave_writer *writer)
{
    fputs("$upscope $end\n", vcd_of(writer)->file);
}

static void declare(struct wave_writer *writer, const char *name, enum signal_kind kind,
                    unsigned width)
{
    struct vcd *vcd = vcd_of(writer);

    if (kind == SIGNAL_BITS)
        fprintf(vcd->file, "$var wire %u ", width);
    else
        fputs(kind == SIGNAL_TEXT ? "$var string 1 " : "$var real 64 ", vcd->file);
    put_code(vcd->file, vcd->declared++);
    fprintf(vcd->file, " %s $end\n", name);
}

static void advance(struct wave_writer *writer, uint64_t time)
{
    struct vcd *vcd = vcd_of(writer);

    if (!vcd->started)
        fputs("$enddefinitions $end\n", vcd->file);
    vcd->started = true;
    fprintf(vcd->file, "#%" PRIu64 "\n", time);
}

static void set_bits(struct wave_writer *writer, size_t signal, const char *bits)
{
    FILE *file = vcd_of(writer)->file;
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
static void set_text(struct wave_writer *writer, size_t signal, const char *text)
{
    FILE *file = vcd_of(writer)->file;

    putc('s', file);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        fprintf(file, *at > ' ' && *at <= '~' && *at != '\\' ? "%c" : "\\%03o", *at);
    end_change(file, " ", signal);
}

static void set_real(struct wave_writer *writer, size_t signal, double value)
{
    FILE *file = vcd_of(writer)->file;

    fprintf(file, "r%.16g", value);
    end_change(file, " ", signal);
}

static bool close_vcd(struct wave_writer *writer)
{
    free(vcd_of(writer));
    return true;
}

struct wave_writer *vcd_writer_create(FILE *file, const char *unit)
{
    struct vcd *vcd = allocate(1, sizeof *vcd);

    vcd->writer = (struct wave_writer){enter_scope, leave_scope, declare,  advance,
                                       set_bits,    set_text,    set_real, close_vcd};
    vcd->file = file;
    fprintf(file, "$version mmulab %s $end\n$timescale %s $end\n", MMULAB_VERSION, unit);
    return &vcd->writer;
}
