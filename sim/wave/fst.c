/* GTKWave's compressed format, through GTKWave's own library.
 *
 * The library opens files by name, seeks in them and ignores write errors. So it works in a
 * temporary file with no name left, which is checked and then copied to the real one. */
#include "sim/wave/wave_format.h"

#include "model/base/allocate.h"

#include <errno.h>
#include <fstapi.h>

/* The library keeps changes in memory until it is told to write a block. */
#define STEPS_IN_A_BLOCK 65536

struct fst {
    struct wave_writer writer;
    void *library;
    FILE *temporary, *file;
    uint64_t time, steps;
};

static struct fst *fst_of(struct wave_writer *writer)
{
    return CONTAINER_OF(writer, struct fst, writer);
}

static fstHandle handle_of(size_t signal)
{
    return (fstHandle)signal + 1;
}

static void enter_scope(struct wave_writer *writer, const char *name)
{
    fstWriterSetScope(fst_of(writer)->library, FST_ST_VCD_MODULE, name, NULL);
}

static void leave_scope(struct wave_writer *writer)
{
    fstWriterSetUpscope(fst_of(writer)->library);
}

static void declare(struct wave_writer *writer, const char *name, enum signal_kind kind,
                    unsigned width)
{
    static const enum fstVarType types[] = {
        [SIGNAL_BITS] = FST_VT_VCD_WIRE,
        [SIGNAL_TEXT] = FST_VT_GEN_STRING,
        [SIGNAL_REAL] = FST_VT_VCD_REAL,
    };

    fstWriterCreateVar(fst_of(writer)->library, types[kind], FST_VD_IMPLICIT, width, name, 0);
}

static void advance(struct wave_writer *writer, uint64_t time)
{
    struct fst *fst = fst_of(writer);

    if (++fst->steps % STEPS_IN_A_BLOCK == 0)
        fstWriterFlushContext(fst->library);
    fstWriterEmitTimeChange(fst->library, time);
    fst->time = time;
}

static void set_bits(struct wave_writer *writer, size_t signal, const char *bits)
{
    fstWriterEmitValueChange(fst_of(writer)->library, handle_of(signal), bits);
}

static void set_text(struct wave_writer *writer, size_t signal, const char *text)
{
    fstWriterEmitVariableLengthValueChange(fst_of(writer)->library, handle_of(signal), text,
                                           (uint32_t)strlen(text));
}

static void set_real(struct wave_writer *writer, size_t signal, double value)
{
    fstWriterEmitValueChange(fst_of(writer)->library, handle_of(signal), &value);
}

static bool is_whole(const struct fst *fst)
{
    char *path = format_text("/dev/fd/%d", fileno(fst->temporary));
    void *reader = fstReaderOpen(path);
    bool whole = reader && fstReaderGetEndTime(reader) == fst->time;

    fstReaderClose(reader);
    free(path);
    return whole;
}

static bool copy(FILE *from, FILE *to)
{
    char block[BUFSIZ];

    for (size_t size; (size = fread(block, 1, sizeof block, from)) != 0;)
        fwrite(block, 1, size, to);
    return !ferror(from);
}

static bool close_fst(struct wave_writer *writer)
{
    struct fst *fst = fst_of(writer);

    fstWriterClose(fst->library);
    bool copied = is_whole(fst) && copy(fst->temporary, fst->file);

    fclose(fst->temporary);
    free(fst);
    return copied;
}

/* Starts the library on files whose names are gone again at once, so that none can be left. */
static bool start_library(struct fst *fst)
{
    const char *parent = getenv("TMPDIR");
    char *folder = format_text("%s/mmulab-XXXXXX", parent && *parent ? parent : P_tmpdir);

    if (mkdtemp(folder)) {
        char *path = format_text("%s/fst", folder), *hierarchy = format_text("%s.hier", path);

        fst->library = fstWriterCreate(path, true);
        fst->temporary = fst->library ? fopen(path, "rbe") : NULL;
        int cause = errno;

        unlink(path);
        unlink(hierarchy);
        rmdir(folder);
        free(path);
        free(hierarchy);
        errno = cause;
    }
    free(folder);
    return fst->temporary;
}

struct wave_writer *fst_writer_create(FILE *file, const char *unit)
{
    struct fst *fst = allocate(1, sizeof *fst);

    if (!start_library(fst)) {
        fstWriterClose(fst->library);
        free(fst);
        return NULL;
    }
    fst->writer = (struct wave_writer){enter_scope, leave_scope, declare,  advance,
                                       set_bits,    set_text,    set_real, close_fst};
    fst->file = file;
    fstWriterSetVersion(fst->library, "mmulab " MMULAB_VERSION);
    fstWriterSetTimescaleFromString(fst->library, unit);
    return &fst->writer;
}
