/* Compressed files and archives, known by their first bytes and read through libarchive. */
#include "model/base/allocate.h"
#include "sim/host/words.h"
#include "sim/input/file/bytes.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#define MAX_WRAPPINGS 4

/* A zip file ends with "PK\5\6" and at least this many more bytes. */
#define ZIP_END_MARK   0x504b0506U
#define ZIP_END_LENGTH 18U

struct wrapping {
    const char *name;
    size_t offset;
    const char *magic;
    /* For libarchive; or else our own layer. */
    int (*filter)(struct archive *archive);
    int (*format)(struct archive *archive);
    struct bytes *(*layer)(struct bytes *below);
};

#define COMPRESSED(name)                                                                           \
    .filter = archive_read_support_filter_##name, .format = archive_read_support_format_raw
#define ARCHIVED(name)                                                                             \
    .filter = archive_read_support_filter_none, .format = archive_read_support_format_##name

static const struct wrapping wrappings[] = {
    {"gzip", 0, "\x1f\x8b", .layer = gunzip},
    {"zstd", 0, "\x28\xb5\x2f\xfd", .layer = unzstd},
    {"zstd", 0, "\x50\x2a\x4d\x18", .layer = unzstd}, /* from pzstd */
    {"xz", 0, "\3757zXZ", COMPRESSED(xz)},
    {"bzip2", 0, "BZh", COMPRESSED(bzip2)},
    {"lz4", 0, "\x04\x22\x4d\x18", COMPRESSED(lz4)},
    {"lz4", 0, "\x02\x21\x4c\x18", COMPRESSED(lz4)}, /* from lz4 -l */
    {"compress", 0, "\x1f\x9d", COMPRESSED(compress)},
    {"zip", 0, "PK\3\4", ARCHIVED(zip_streamable)},
    {"tar", 257, "ustar", ARCHIVED(tar)},
};

struct unpacker {
    struct bytes bytes;
    struct archive *archive;
    struct error *error; /* of the call in progress */
    bool opened, ended;
    bool is_zip;
    uint32_t last_four;      /* bytes of a zip file */
    uint64_t after_end_mark; /* 1 + the bytes since the latest one; 0 before any */
    char input[1 << 15];
};

/* libarchive stops at a zip file's directory, so it would not notice that cut short. */
static void watch_for_zip_end(struct unpacker *unpacker, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unpacker->last_four = unpacker->last_four << 8 | (unsigned char)unpacker->input[i];
        if (unpacker->last_four == ZIP_END_MARK)
            unpacker->after_end_mark = 1;
        else
            unpacker->after_end_mark += unpacker->after_end_mark > 0;
    }
}

static la_ssize_t fetch_input(struct archive *archive, void *context, const void **block)
{
    struct unpacker *unpacker = context;
    size_t count =
        bytes_read(unpacker->bytes.below, unpacker->input, sizeof unpacker->input, unpacker->error);

    (void)archive;
    *block = unpacker->input;
    if (unpacker->is_zip)
        watch_for_zip_end(unpacker, count);
    return failed(unpacker->error) ? ARCHIVE_FATAL : (la_ssize_t)count;
}

static bool fail_damaged(struct unpacker *unpacker)
{
    const char *cause = archive_error_string(unpacker->archive);

    /* libarchive crashes on this question if it could not tell the format. */
    if (unpacker->opened && archive_read_has_encrypted_entries(unpacker->archive) > 0)
        return fail(unpacker->error, "%s: the archive is encrypted; unpack it first",
                    unpacker->bytes.name);
    cause = cause ? cause : "it ends early";
    if (strcasestr(cause, "unsupported ZIP compression"))
        return fail(unpacker->error, "%s: %s; unpack it first", unpacker->bytes.name, cause);
    return fail(unpacker->error,
                "%s: the %s data is truncated or corrupt (%.*s); copy or download the file again",
                unpacker->bytes.name, unpacker->bytes.wrapping, (int)strcspn(cause, "\n"), cause);
}

/* Folders, and the hidden files that macOS and Windows add, do not count as members. */
static bool is_member(struct archive_entry *entry, const char *path)
{
    return archive_entry_filetype(entry) == AE_IFREG && basename(path)[0] != '.' &&
           !word_is_in(word_of(basename(path)), "Thumbs.db desktop.ini");
}

/* libarchive drops a name that the locale cannot write, and ours has only ASCII. */
static int read_header(struct archive *archive, struct archive_entry **entry)
{
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL), before = uselocale(utf8);
    int status = archive_read_next_header(archive, entry);

    uselocale(before);
    if (utf8)
        freelocale(utf8);
    return status;
}

/* Moves to the next file and returns its path; NULL at the end or on an error. */
static const char *next_member(struct unpacker *unpacker)
{
    for (;;) {
        struct archive_entry *entry;
        int status = read_header(unpacker->archive, &entry);

        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            if (status != ARCHIVE_EOF)
                fail_damaged(unpacker);
            return NULL;
        }

        const char *path = archive_entry_pathname(entry) ? archive_entry_pathname(entry) : "";

        if (is_member(entry, path))
            return path;
    }
}

/* A compressed archive has its checksum past the last member. */
static void finish(struct unpacker *unpacker)
{
    const void *block;

    unpacker->ended = true;
    if (next_member(unpacker))
        fail(unpacker->error, "%s: the archive holds more than one file; unpack it and name one",
             unpacker->bytes.name);
    while (!failed(unpacker->error) && fetch_input(unpacker->archive, unpacker, &block) > 0)
        continue;
    if (unpacker->is_zip && unpacker->after_end_mark <= ZIP_END_LENGTH)
        fail_damaged(unpacker);
}

static size_t produce(struct bytes *bytes, char *buffer, size_t room, struct error *error)
{
    struct unpacker *unpacker = CONTAINER_OF(bytes, struct unpacker, bytes);

    if (unpacker->ended)
        return 0;
    unpacker->error = error;

    la_ssize_t count = archive_read_data(unpacker->archive, buffer, room);

    if (count < 0)
        return fail_damaged(unpacker);
    if (count == 0)
        finish(unpacker);
    return (size_t)count;
}

static void release(struct bytes *bytes)
{
    struct unpacker *unpacker = CONTAINER_OF(bytes, struct unpacker, bytes);

    archive_read_free(unpacker->archive);
    free(unpacker);
}

static bool is_workbook_part(const char *path)
{
    return strcmp(path, "[Content_Types].xml") == 0 || strcmp(path, "mimetype") == 0 ||
           strncmp(path, "xl/", 3) == 0 || strncmp(path, "docProps/", 9) == 0;
}

static void open_member(struct unpacker *unpacker, const struct wrapping *wrapping)
{
    const char *name = unpacker->bytes.name;

    wrapping->filter(unpacker->archive);
    wrapping->format(unpacker->archive);
    archive_read_support_format_empty(unpacker->archive);
    unpacker->opened =
        archive_read_open(unpacker->archive, unpacker, NULL, fetch_input, NULL) == ARCHIVE_OK;
    if (!unpacker->opened || (wrapping->format == archive_read_support_format_raw &&
                              archive_filter_count(unpacker->archive) < 2)) {
        fail_damaged(unpacker);
        return;
    }

    const char *path = next_member(unpacker);

    unpacker->ended = !path;
    if (path && is_workbook_part(path))
        fail(unpacker->error, "%s: this is an office document; save it as CSV or text", name);
}

static struct bytes *unwrap(struct bytes *below, const struct wrapping *wrapping,
                            struct error *error)
{
    if (wrapping->layer)
        return wrapping->layer(below);

    struct unpacker *unpacker = allocate(1, sizeof *unpacker);

    unpacker->bytes =
        (struct bytes){produce, release, below, below->name, .wrapping = wrapping->name};
    unpacker->archive = archive_read_new();
    unpacker->is_zip = wrapping->format == archive_read_support_format_zip_streamable;
    unpacker->error = error;
    open_member(unpacker, wrapping);
    return &unpacker->bytes;
}

static const struct wrapping *find_wrapping(const struct bytes *bytes)
{
    for (const struct wrapping *each = wrappings; each < wrappings + COUNT_OF(wrappings); each++) {
        size_t length = strlen(each->magic);

        /* Text may happen to say "ustar", but only a tar header has a NUL after a name. */
        if (each->offset + length <= bytes->head_length &&
            memcmp(bytes->head + each->offset, each->magic, length) == 0 &&
            (each->offset == 0 || memchr(bytes->head, 0, each->offset)))
            return each;
    }
    return NULL;
}

struct bytes *unpack(struct bytes *below, struct error *error)
{
    struct bytes *top = below;

    for (unsigned depth = 0; !failed(error) && bytes_peek(top, error); depth++) {
        const struct wrapping *wrapping = find_wrapping(top);

        if (wrapping && depth == MAX_WRAPPINGS)
            fail(error, "%s: archives are nested too deeply; unpack it first", top->name);
        else if (wrapping)
            top = unwrap(top, wrapping, error);
        else if (top->wrapping)
            top = read_ahead(top);
        else
            return top;
    }
    bytes_close(top);
    return NULL;
}
