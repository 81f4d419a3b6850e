#include "sim/wave/gtkw.h"

#include "model/base/allocate.h"
#include "sim/wave/wave_file.h"

#include <ctype.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <libgen.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The window, in pixels. It fits a screen of 1366 x 768. */
enum { WINDOW_WIDTH = 1350, WINDOW_HEIGHT = 690, NAMES_WIDTH = 300, WAVES_WIDTH = 970 };

/* GTKWave's flags for a row, and one of ours. */
enum style {
    HEX = 0x22,
    DECIMAL = 0x24,
    BINARY = 0x28,
    TEXT = 0x20,
    PAINTED = 0x2820,
    GRAPH = 0x8024,
    GRAPH_SPACE = 0x20000,
    OPEN = 0x200, /* only a heading: a real group would take a second row to end */
    CLOSED = 0xc00200,
    CLOSED_END = 0x1401200,
    IF_USED = 1 << 28,
};

enum colour { RED = 1, ORANGE, YELLOW, GREEN };

struct gtkw {
    FILE *file;
    const struct wave_signals *signals;
    char *own_path; /* may be NULL */
};

/* A row with no pattern starts a group. */
static const struct row {
    const char *pattern, *label;
    enum style style;
    enum colour colour;
    const char *needs;
} rows[] = {
#define GROUP(title, style, colour, needs) {NULL, title, style, colour, needs},
#define ROW(pattern, label, style)         {pattern, label, style, 0, NULL},
#include "waves/layout.def"
#undef GROUP
#undef ROW
};

char *wave_layout_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path);

    return format_text("%.*s.gtkw", (int)stem, path);
}

static bool fits_on_a_line(const char *text)
{
    while (*text && !iscntrl((unsigned char)*text))
        text++;
    return !*text;
}

/* Returns NULL for a name that GTKWave could not read back. The caller frees the path. */
static char *whole_path(const char *path)
{
    char *copy = copy_text(path), *folder = realpath(dirname(copy), NULL);
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *whole = NULL;

    if (fits_on_a_line(name))
        whole = format_text("%s/%s", folder && fits_on_a_line(folder) ? folder : "/waves", name);
    free(folder);
    free(copy);
    return whole;
}

static void write_view(FILE *file, struct wave_view view)
{
    /* At zoom z, 200 pixels show 2^-z units of time. */
    double zoom = -log2(fmax(1, ceil(200.0 * (double)view.length / WAVES_WIDTH)));

    fprintf(file, "[timestart] %" PRIu64 "\n", view.start);
    fprintf(file, "[size] %d %d\n[pos] 0 0\n", WINDOW_WIDTH, WINDOW_HEIGHT);
    fprintf(file, "*%f %" PRIu64 "\n", zoom, view.marker);
    fprintf(file, "[signals_width] %d\n[sst_expanded] 0\n", NAMES_WIDTH);
}

/* GTKWave cuts a value that does not fit from the right, and would leave only the zeros of a wide
 * bus. So the row bundles just the digits that are ever used. It counts bits from the top. */
static void write_low_bits(FILE *file, const struct wave_signal *signal, const char *label,
                           unsigned bits)
{
    fprintf(file, "#{%s}", label);
    for (unsigned bit = signal->width - bits; bit < signal->width; bit++)
        fprintf(file, " (%u)%s[%u:0]", bit, signal->name, signal->width - 1);
    fputc('\n', file);
}

static void write_row(const struct gtkw *layout, const struct wave_signal *signal,
                      const char *label, enum style style, enum colour colour)
{
    FILE *file = layout->file;
    bool bus = signal->kind == SIGNAL_BITS && signal->width > 1;
    unsigned bits = (unsigned)divide_up(max_u64(signal->used_bits, 1), 4) * 4;

    fprintf(file, "@%x\n[color] %d\n", style, colour);
    /* GTKWave keeps colour codes out of its column of values only in a row that has a filter. Any
     * file that translates nothing will do, and this one is always at hand. */
    if (style == PAINTED && layout->own_path)
        fprintf(file, "^1 %s\n", layout->own_path);
    if (bus && style == HEX && bits < signal->width)
        write_low_bits(file, signal, label, bits);
    else if (bus)
        fprintf(file, "+{%s} %s[%u:0]\n", label, signal->name, signal->width - 1);
    else
        fprintf(file, "+{%s} %s\n", label, signal->name);
    if (style == GRAPH)
        fprintf(file, "@%x\n-\n", GRAPH_SPACE);
}

static void write_edge(const struct gtkw *layout, enum style style, const char *title)
{
    fprintf(layout->file, "@%x\n-%s\n", style, title);
}

/* GTKWave drops whatever comes before a dot, even in a label. */
static void write_in_full(const struct gtkw *layout, const struct wave_signal *signal)
{
    char *label = copy_text(signal->name);

    for (char *dot = label; (dot = strchr(dot, '.'));)
        *dot = '/';
    write_row(layout, signal, label, signal->kind == SIGNAL_BITS ? HEX : TEXT, RED);
    free(label);
}

static void write_featured(const struct gtkw *layout)
{
    static const char title[] = "Look here";
    bool any = false;

    for (size_t i = 0; i < layout->signals->count; i++) {
        const struct wave_signal *signal = &layout->signals->all[i];

        if (!signal->featured)
            continue;
        if (!any)
            write_edge(layout, OPEN, title);
        any = true;
        write_in_full(layout, signal);
    }
}

static bool matches(const char *pattern, const struct wave_signal *signal)
{
    return fnmatch(pattern, signal->name, FNM_EXTMATCH) == 0;
}

static bool is_used(const struct wave_signals *signals, const char *pattern)
{
    for (size_t i = 0; i < signals->count; i++) {
        if (signals->all[i].used_bits && matches(pattern, &signals->all[i]))
            return true;
    }
    return false;
}

static void write_matches(const struct gtkw *layout, const struct row *row, enum colour colour)
{
    for (size_t i = 0; i < layout->signals->count; i++) {
        const struct wave_signal *signal = &layout->signals->all[i];
        const char *dot = strrchr(signal->name, '.'), *leaf = dot ? dot + 1 : signal->name;

        if (matches(row->pattern, signal) && (signal->used_bits || !(row->style & IF_USED)))
            write_row(layout, signal, row->label ? row->label : leaf, row->style & (IF_USED - 1),
                      colour);
    }
}

static void write_group(const struct gtkw *layout, const struct row *group)
{
    if (*group->label)
        write_edge(layout, group->style, group->label);
    for (const struct row *row = group + 1; row < rows + COUNT_OF(rows) && row->pattern; row++)
        write_matches(layout, row, group->colour);
    if (group->style == CLOSED)
        write_edge(layout, CLOSED_END, group->label);
}

void gtkw_write(FILE *file, const char *wave_path, const struct wave_signals *signals,
                struct wave_view view)
{
    char *wave = whole_path(wave_path);
    struct gtkw layout = {file, signals, wave ? wave_layout_path(wave) : NULL};

    /* From these two GTKWave works out where the waveform is after both files have moved. */
    if (wave)
        fprintf(file, "[dumpfile] \"%s\"\n[savefile] \"%s\"\n", wave, layout.own_path);
    write_view(file, view);
    fprintf(file, "@%x\nclk\n", BINARY);
    write_featured(&layout);
    for (const struct row *row = rows; row < rows + COUNT_OF(rows); row++) {
        if (!row->pattern && is_used(signals, row->needs))
            write_group(&layout, row);
    }
    free(layout.own_path);
    free(wave);
}
