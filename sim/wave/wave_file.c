#include "sim/wave/wave_file.h"

#include "model/base/allocate.h"
#include "sim/wave/fst.h"
#include "sim/wave/gtkw.h"
#include "sim/wave/wave_ports.h"

#include <stdlib.h>
#include <string.h>

/* How many cycles the layout shows when nobody has chosen, and the room after them. */
enum { LAST_CYCLES = 48, MARGIN = 4 };

/* The clock is declared before the sampled signals. */
enum { CLOCK_SIGNAL, FIRST_SAMPLED };

struct wave_file {
    struct outputs *own_outputs; /* NULL if they are the caller's */
    struct output *wave, *layout;
    char *path, *layout_path;
    struct fst *fst; /* NULL for a .vcd */
    struct vcd vcd;
    struct wave_signals signals;
    struct wave_ports ports;
    uint64_t period; /* in the file's unit of time */
    cycles_t cycles;
    struct wave_view view;
};

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcasecmp(text + strlen(text) - strlen(end), end) == 0;
}

char *wave_writable_path(const char *path)
{
    if (!ends_with(path, ".fst") || fst_is_available(&(struct error){0}))
        return copy_text(path);
    return format_text("%.*s.vcd", (int)(strlen(path) - strlen(".fst")), path);
}

/* The largest unit in which half a period is a whole number. */
static const char *choose_unit(picoseconds_t clock, uint64_t *period)
{
    static const char *const units[] = {"100fs", "1ps", "10ps", "100ps", "1ns"};
    size_t unit = 0;

    for (*period = clock * 10; unit + 1 < COUNT_OF(units) && *period % 20 == 0; unit++)
        *period /= 10;
    return units[unit];
}

static bool open_files(struct wave_file *file, struct outputs *outputs, picoseconds_t clock,
                       struct error *error)
{
    bool fst = ends_with(file->path, ".fst");

    if (!fst && !ends_with(file->path, ".vcd"))
        return fail(error, "--wave %s: the name must end in .fst or .vcd", file->path);
    if (!(file->wave = outputs_open(outputs, "--wave", file->path, error)) ||
        !(file->layout = outputs_open(outputs, "--wave", file->layout_path, error)))
        return false;
    if (fst && !(file->fst = fst_start(error)))
        return false;
    file->vcd =
        vcd_start(fst ? fst_input(file->fst) : file->wave->file, choose_unit(clock, &file->period));
    return true;
}

struct wave_file *wave_file_open_among(struct outputs *outputs, const char *path,
                                       picoseconds_t clock, struct error *error)
{
    struct wave_file *file = allocate(1, sizeof *file);

    file->path = copy_text(path);
    file->layout_path = wave_layout_path(path);
    if (!outputs)
        outputs = file->own_outputs = outputs_create();
    if (open_files(file, outputs, clock, error))
        return file;
    wave_file_discard(file);
    return NULL;
}

struct wave_file *wave_file_open(const char *path, picoseconds_t clock, struct error *error)
{
    return wave_file_open_among(NULL, path, clock, error);
}

void wave_file_add_probes(struct wave_file *file, const struct probe *probes, size_t count)
{
    for (const struct probe *probe = probes; probe < probes + count; probe++) {
        /* The clock looks the same at every sample. */
        if (probe_is_drawn(probe) && !ends_with(probe->name, ".clk_i"))
            wave_signals_add(&file->signals, probe->name, SIGNAL_BITS, probe->width, probe->value);
    }
}

void wave_file_add_text(struct wave_file *file, const char *name, const char *const *text)
{
    wave_signals_add(&file->signals, name, SIGNAL_TEXT, 0, text);
}

void wave_file_add_painted(struct wave_file *file, const char *name, const char *const *text)
{
    wave_signals_add_painted(&file->signals, name, text);
}

void wave_file_add_real(struct wave_file *file, const char *name, const double *value)
{
    wave_signals_add(&file->signals, name, SIGNAL_REAL, 0, value);
}

void wave_file_feature(struct wave_file *file, const char *name)
{
    struct wave_signal *signal = wave_signals_find(&file->signals, name);

    if (signal)
        signal->featured = true;
}

static void begin_cycle(struct wave_file *file, const char *clock)
{
    struct vcd *vcd = &file->vcd;

    if (file->cycles == 0) {
        wave_ports_init(&file->ports, &file->signals);
        vcd_declare(vcd, "clk", SIGNAL_BITS, 1);
        wave_signals_declare(&file->signals, vcd);
    }
    vcd_advance(vcd, file->cycles * file->period);
    vcd_set_bits(vcd, CLOCK_SIGNAL, clock);
    wave_ports_update(&file->ports);
    wave_signals_sample(&file->signals, vcd, FIRST_SAMPLED);
}

void wave_file_cycle(struct wave_file *file)
{
    begin_cycle(file, "1");
    vcd_advance(&file->vcd, file->cycles * file->period + file->period / 2);
    vcd_set_bits(&file->vcd, CLOCK_SIGNAL, "0");
    file->cycles++;
}

void wave_file_gap(struct wave_file *file, cycles_t width)
{
    begin_cycle(file, "z");
    file->cycles += width;
}

cycles_t wave_file_cycles(const struct wave_file *file)
{
    return file->cycles;
}

bool wave_file_check(struct wave_file *file, struct error *error)
{
    return output_check(file->wave, error);
}

void wave_file_zoom(struct wave_file *file, cycles_t first, cycles_t count, cycles_t marked)
{
    file->view = (struct wave_view){.start = first * file->period,
                                    .length = count * file->period,
                                    .marker = marked * file->period + file->period / 2};
}

static void release(struct wave_file *file)
{
    if (file->own_outputs)
        outputs_destroy(file->own_outputs);
    wave_signals_clear(&file->signals);
    free(file->path);
    free(file->layout_path);
    free(file);
}

void wave_file_discard(struct wave_file *file)
{
    if (!file)
        return;
    if (file->fst)
        fst_finish(file->fst, NULL, &(struct error){0});
    if (file->wave)
        output_discard(file->wave);
    if (file->layout)
        output_discard(file->layout);
    release(file);
}

/* GTKWave refuses a waveform with no time in it, and goes back to time 0 if the view would reach
 * past the end. A gap at the end leaves room for a window twice as wide as ours. */
static void pad_end(struct wave_file *file)
{
    cycles_t needed =
        file->view.start ? (file->view.start + 2 * file->view.length) / file->period : 1;

    if (file->cycles < needed)
        wave_file_gap(file, needed - file->cycles);
}

static bool complete(struct wave_file *file, struct error *error)
{
    if (file->view.length == 0) {
        cycles_t shown = min_u64(file->cycles, LAST_CYCLES);

        wave_file_zoom(file, file->cycles - shown, shown + MARGIN, max_u64(file->cycles, 1) - 1);
    }
    pad_end(file);
    gtkw_write(file->layout->file, file->path, &file->signals, file->view);
    vcd_advance(&file->vcd, file->cycles * file->period);

    struct fst *fst = file->fst;

    file->fst = NULL;
    if (fst && !fst_finish(fst, file->wave->file, error))
        return false;
    return !file->own_outputs || outputs_commit(file->own_outputs, error);
}

bool wave_file_close(struct wave_file *file, struct error *error)
{
    struct error own = {0};
    bool completed = complete(file, &own);

    if (completed || file->own_outputs)
        release(file);
    else
        wave_file_discard(file);
    return completed || fail(error, "%s", own.message);
}
