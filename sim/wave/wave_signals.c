#include "sim/wave/wave_signals.h"

#include "model/base/allocate.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define PAINT_LETTERS 48

#define LIST(...) ((const char *const[]){__VA_ARGS__})

static const struct encoding {
    const char *pattern;
    const char *const *names;
    size_t count;
} encodings[] = {
#define NAMES(pattern, ...) {pattern, LIST(__VA_ARGS__), COUNT_OF(LIST(__VA_ARGS__))},
#include "waves/names.def"
#undef NAMES
};

static void append(struct wave_signals *signals, struct wave_signal signal)
{
    signals->all = make_room(signals->all, signals->count, &signals->capacity, sizeof signal);
    signals->all[signals->count++] = signal;
}

void wave_signals_add(struct wave_signals *signals, const char *name, enum signal_kind kind,
                      unsigned width, const void *value)
{
    append(signals, (struct wave_signal){
                        .name = copy_text(name), .kind = kind, .width = width, .value = value});

    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        if (kind == SIGNAL_BITS && width <= 8 && fnmatch(encodings[i].pattern, name, 0) == 0) {
            append(signals, (struct wave_signal){.name = format_text("%s_name", name),
                                                 .kind = SIGNAL_TEXT,
                                                 .width = width,
                                                 .value = value,
                                                 .spelling = BY_NAME,
                                                 .names = encodings[i].names,
                                                 .name_count = encodings[i].count});
            return;
        }
    }
}

void wave_signals_add_painted(struct wave_signals *signals, const char *name,
                              const char *const *text)
{
    append(signals, (struct wave_signal){.name = copy_text(name),
                                         .kind = SIGNAL_TEXT,
                                         .value = text,
                                         .spelling = WITHOUT_PAINT});
    append(signals, (struct wave_signal){.name = format_text("paint.%s", name),
                                         .kind = SIGNAL_BITS,
                                         .width = 8 * PAINT_LETTERS,
                                         .value = text,
                                         .spelling = AS_PAINT});
}

struct wave_signal *wave_signals_find(const struct wave_signals *signals, const char *name)
{
    for (size_t i = 0; i < signals->count; i++) {
        if (strcmp(signals->all[i].name, name) == 0)
            return &signals->all[i];
    }
    return NULL;
}

void wave_signals_clear(struct wave_signals *signals)
{
    for (size_t i = 0; i < signals->count; i++) {
        free(signals->all[i].name);
        free(signals->all[i].written);
    }
    free(signals->all);
    *signals = (struct wave_signals){0};
}

/* ---- Declaring ---- */

static int by_name(const void *a, const void *b)
{
    return strverscmp(((const struct wave_signal *)a)->name, ((const struct wave_signal *)b)->name);
}

/* Goes from the scope of one name to that of the next, and returns the next one's last part. */
static const char *change_scope(struct vcd *vcd, const char *from, const char *to)
{
    size_t shared = 0;

    for (size_t i = 0; from[i] && from[i] == to[i]; i++) {
        if (from[i] == '.')
            shared = i + 1;
    }
    for (const char *dot = from + shared; (dot = strchr(dot, '.')); dot++)
        vcd_leave_scope(vcd);

    to += shared;
    for (const char *dot; (dot = strchr(to, '.')); to = dot + 1) {
        char *scope = format_text("%.*s", (int)(dot - to), to);

        vcd_enter_scope(vcd, scope);
        free(scope);
    }
    return to;
}

void wave_signals_declare(struct wave_signals *signals, struct vcd *vcd)
{
    const char *previous = "";

    if (signals->count)
        qsort(signals->all, signals->count, sizeof *signals->all, by_name);
    for (size_t i = 0; i < signals->count; i++) {
        const struct wave_signal *signal = &signals->all[i];
        const char *leaf = change_scope(vcd, previous, signal->name);
        unsigned width = signal->kind == SIGNAL_BITS ? signal->width : 0;
        char *name = width > 1 ? format_text("%s [%u:0]", leaf, width - 1) : copy_text(leaf);

        vcd_declare(vcd, name, signal->kind, width);
        free(name);
        previous = signal->name;
    }
    change_scope(vcd, previous, "");
}

/* ---- Sampling ---- */

uint64_t wave_signal_number(const struct wave_signal *signal)
{
    const uint8_t *bytes = signal->value;
    uint64_t number = 0;

    for (uint64_t byte = divide_up(signal->width, 8); byte-- > 0;)
        number = number << 8 | bytes[byte];
    return signal->width < 64 ? number & ((UINT64_C(1) << signal->width) - 1) : number;
}

const char *wave_signal_text(const struct wave_signal *signal)
{
    if (signal->spelling == BY_NAME) {
        uint64_t code = wave_signal_number(signal);

        return code < signal->name_count && signal->names[code] ? signal->names[code] : "undefined";
    }

    const char *text = *(const char *const *)signal->value;

    if (!text)
        return "";
    return signal->spelling == WITHOUT_PAINT ? strchr(text + 1, '?') + 1 : text;
}

/* Keeps a copy of a value, and says whether it is a new one. */
static bool has_changed(struct wave_signal *signal, const void *value, size_t size)
{
    if (signal->written_size == size && memcmp(signal->written, value, size) == 0)
        return false;
    signal->written = memcpy(reallocate(signal->written, size, 1), value, size);
    signal->written_size = size;
    return true;
}

static void write_bits(struct wave_signal *signal, const uint8_t *bytes, struct vcd *vcd,
                       size_t number)
{
    char *bits = allocate(signal->width + 1, 1);

    for (unsigned bit = 0; bit < signal->width; bit++) {
        bool set = bytes[bit / 8] >> bit % 8 & 1;

        bits[signal->width - 1 - bit] = set ? '1' : '0';
        if (set && bit >= signal->used_bits)
            signal->used_bits = bit + 1;
    }
    vcd_set_bits(vcd, number, bits);
    free(bits);
}

static void write_paint(struct wave_signal *signal, const char *text, struct vcd *vcd,
                        size_t number)
{
    /* GTKWave would spell a floating bus as dots. */
    const char *shown = *text ? text : "?black?none";
    size_t length = strnlen(shown, PAINT_LETTERS);
    unsigned used_bits = signal->used_bits;
    uint8_t letters[PAINT_LETTERS] = {0}; /* the last letter first */

    for (size_t i = 0; i < length; i++)
        letters[length - 1 - i] = (uint8_t)shown[i];
    write_bits(signal, letters, vcd, number);
    if (!*text)
        signal->used_bits = used_bits;
}

static void write_text(struct wave_signal *signal, const char *text, struct vcd *vcd, size_t number)
{
    signal->used_bits |= *text != '\0';
    vcd_set_text(vcd, number, text);
}

static void sample(struct wave_signal *signal, struct vcd *vcd, size_t number)
{
    if (signal->kind == SIGNAL_TEXT || signal->spelling == AS_PAINT) {
        const char *text = wave_signal_text(signal);

        if (has_changed(signal, text, strlen(text) + 1))
            (signal->spelling == AS_PAINT ? write_paint : write_text)(signal, text, vcd, number);
    } else if (signal->kind == SIGNAL_BITS) {
        if (has_changed(signal, signal->value, divide_up(signal->width, 8)))
            write_bits(signal, signal->value, vcd, number);
    } else if (has_changed(signal, signal->value, sizeof(double))) {
        vcd_set_real(vcd, number, *(const double *)signal->value);
    }
}

void wave_signals_sample(struct wave_signals *signals, struct vcd *vcd, size_t first)
{
    for (size_t i = 0; i < signals->count; i++)
        sample(&signals->all[i], vcd, first + i);
}
