/* zstd goes to its own library, because libarchive refuses a window above 128 MB, which is what
 * `zstd --long=31` writes. */
#include "model/base/allocate.h"
#include "sim/input/file/bytes.h"

#include <stdlib.h>
#include <zstd.h>
#include <zstd_errors.h>

struct unzstd {
    struct bytes bytes;
    ZSTD_DCtx *context;
    ZSTD_inBuffer unread;
    bool between_frames; /* files joined with cat are one file */
    char input[1 << 15];
};

static bool fail_frame(const struct bytes *bytes, size_t status, struct error *error)
{
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation)
        return fail(error, "%s: there is not enough memory for its zstd window; unpack it first",
                    bytes->name);
    if (ZSTD_getErrorCode(status) == ZSTD_error_dictionary_wrong)
        return fail(error, "%s: it was packed with a zstd dictionary; unpack it first",
                    bytes->name);
    return fail(error, "%s: the zstd data is corrupt (%s); copy or download the file again",
                bytes->name, ZSTD_getErrorName(status));
}

static size_t produce(struct bytes *bytes, char *buffer, size_t room, struct error *error)
{
    struct unzstd *zstd = CONTAINER_OF(bytes, struct unzstd, bytes);
    ZSTD_outBuffer output = {.size = room};

    output.dst = buffer;
    while (output.pos == 0) {
        if (zstd->unread.pos == zstd->unread.size)
            zstd->unread = (ZSTD_inBuffer){
                zstd->input, bytes_read(bytes->below, zstd->input, sizeof zstd->input, error), 0};
        if (zstd->unread.size == 0 && zstd->between_frames)
            return 0;

        size_t status = ZSTD_decompressStream(zstd->context, &output, &zstd->unread);

        if (ZSTD_isError(status))
            return fail_frame(bytes, status, error);
        if (zstd->unread.size == 0 && output.pos == 0)
            return fail(
                error, "%s: the zstd data is truncated or corrupt; copy or download the file again",
                bytes->name);
        zstd->between_frames = status == 0;
    }
    return output.pos;
}

static void release(struct bytes *bytes)
{
    struct unzstd *zstd = CONTAINER_OF(bytes, struct unzstd, bytes);

    ZSTD_freeDCtx(zstd->context);
    free(zstd);
}

struct bytes *unzstd(struct bytes *below)
{
    struct unzstd *zstd = allocate(1, sizeof *zstd);

    zstd->bytes = (struct bytes){produce, release, below, below->name, .wrapping = "zstd"};
    zstd->context = ZSTD_createDCtx();
    ZSTD_DCtx_setParameter(zstd->context, ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    return &zstd->bytes;
}
