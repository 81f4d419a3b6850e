/* A stream of bytes. A file, a decompressor and a text decoder are all one, so they stack. */
#pragma once

#include "model/base/error.h"
#include "model/types.h"

#define PEEK_SIZE 512U

struct bytes {
    /* Returns 0 at the end, and also on an error, which it sets. */
    size_t (*produce)(struct bytes *bytes, char *buffer, size_t room, struct error *error);
    void (*release)(struct bytes *bytes);
    struct bytes *below;  /* what this layer reads, or NULL */
    const char *name;     /* of the file, for messages */
    const char *wrapping; /* what this layer undoes, such as "gzip"; or NULL */

    unsigned char head[PEEK_SIZE];
    size_t head_length, head_taken;
    bool ended;
};

/* Before the first read: fills `head` with the first bytes, without using them up. */
bool bytes_peek(struct bytes *bytes, struct error *error);
/* At most `room` bytes; 0 at the end or on an error. */
size_t bytes_read(struct bytes *bytes, char *buffer, size_t room, struct error *error);
/* Exactly `room` bytes, unless the stream ends or fails first. */
size_t bytes_fill(struct bytes *bytes, char *buffer, size_t room, struct error *error);
/* Damage to an archive may show as a bad line long before its checksum is reached. This reads
 * some way on, and if it finds such damage, puts that in place of the error. */
void bytes_blame_archive(struct bytes *bytes, struct error *error);
/* Closes the layers below too. */
void bytes_close(struct bytes *bytes);

/* Each of these layers takes over `below`. One that fails closes it and returns NULL. */

/* Undoes any compression and archiving, as told by the first bytes. The result is peeked. */
struct bytes *unpack(struct bytes *below, struct error *error);
/* To UTF-8, from UTF-16 or UTF-32. Other text passes as it is. */
struct bytes *decode_text(struct bytes *below, struct error *error);
struct bytes *gunzip(struct bytes *below);
struct bytes *unzstd(struct bytes *below);
/* Has a second thread do the work of the layers below. */
struct bytes *read_ahead(struct bytes *below);
