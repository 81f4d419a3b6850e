/* GTKWave's compressed format: a VCD, passed through GTKWave's vcd2fst as it is written.
 *
 * That program opens files by name, seeks in them and ignores write errors. So it works in a
 * temporary folder, and its file is checked and then copied to the real one. */
#include "sim/wave/fst.h"

#include "model/base/allocate.h"
#include "model/types.h"
#include "sim/host/drafts.h"
#include "sim/host/folders.h"
#include "sim/host/system.h"
#include "sim/host/tool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define NAME "wave.fst"

struct fst {
    struct tool *converter;
    char *folder, *path, *scrap;
};

bool fst_is_available(struct error *error)
{
    static const char purpose[] = "writing a waveform as .fst", otherwise[] = "name a .vcd file";

    return tool_find(
        &(struct tool_need){"vcd2fst", purpose, "gtkwave", "gtkwave", .otherwise = otherwise},
        error);
}

struct fst *fst_start(struct error *error)
{
    if (!fst_is_available(error))
        return NULL;
    drafts_clear_abandoned(temporary_folder());

    char *folder = draft_folder(temporary_folder());

    if (!folder) {
        fail(error, "no temporary file in %s: %s; set TMPDIR to another folder, or use .vcd",
             temporary_folder(), strerror(errno));
        return NULL;
    }

    struct fst *fst = allocate(1, sizeof *fst);

    *fst = (struct fst){.folder = folder,
                        .path = format_text("%s/" NAME, folder),
                        .scrap = format_text("%s/" NAME ".hier", folder)};
    draft_hold(fst->folder);
    draft_hold(fst->path);
    draft_hold(fst->scrap);
    fst->converter = tool_start(
        folder, (const char *const[]){"vcd2fst", "--zlibpack", "-v", "-", "-f", NAME, NULL});
    return fst;
}

FILE *fst_input(const struct fst *fst)
{
    return fst->converter->input;
}

/* A file is a row of blocks: a byte for the kind, then a big-endian length that counts itself. The
 * last one written holds the signals' names. */
static bool is_whole(FILE *file)
{
    enum { HEADER = 0, NAMES = 4, NAMES_LZ4 = 6, NAMES_LZ4_TWICE = 7 };
    uint8_t start[9] = {HEADER};
    uint64_t end = 0;

    while (fseeko(file, (off_t)end, SEEK_SET) == 0 && fread(start, sizeof start, 1, file) == 1) {
        uint64_t length = 0;

        for (size_t i = 1; i < sizeof start; i++)
            length = length << 8 | start[i];
        if (length < 8 || length > INT64_MAX)
            return false;
        end += 1 + length;
    }
    return (start[0] == NAMES || start[0] == NAMES_LZ4 || start[0] == NAMES_LZ4_TWICE) &&
           fseeko(file, 0, SEEK_END) == 0 && (uint64_t)ftello(file) == end;
}

static bool copy_if_whole(const char *path, FILE *to)
{
    FILE *from = fopen(path, "rbe");
    char block[BUFSIZ];

    if (!from)
        return false;

    bool whole = is_whole(from) && fseeko(from, 0, SEEK_SET) == 0;

    for (size_t size; whole && (size = fread(block, 1, sizeof block, from)) != 0;)
        fwrite(block, 1, size, to);
    whole = whole && !ferror(from);
    fclose(from);
    return whole;
}

bool fst_finish(struct fst *fst, FILE *file, struct error *error)
{
    struct tool_output output;
    bool done = tool_finish(fst->converter, &output) && (!file || copy_if_whole(fst->path, file));

    if (!done)
        fail(error,
             "vcd2fst could not write its file in %s; free some space, record less with "
             "--wave-refs, or use .vcd%s%s",
             temporary_folder(), *output.messages ? "\n" : "", output.messages);
    tool_output_free(&output);
    remove_tree(fst->folder);

    char *paths[] = {fst->folder, fst->path, fst->scrap};

    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        draft_release(paths[i]);
        free(paths[i]);
    }
    free(fst);
    return done;
}
