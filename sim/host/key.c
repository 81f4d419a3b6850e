#include "sim/host/key.h"

#include "model/base/allocate.h"
#include "model/base/random.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void key_add_number(uint64_t *key, uint64_t number)
{
    uint64_t state = *key ^ number;

    *key = random_next(&state);
}

void key_add_bytes(uint64_t *key, const void *bytes, size_t size)
{
    const char *rest = bytes;
    uint64_t word;

    key_add_number(key, size);
    for (; size >= sizeof word; rest += sizeof word, size -= sizeof word) {
        memcpy(&word, rest, sizeof word);
        key_add_number(key, word);
    }
    word = 0;
    memcpy(&word, rest, size);
    key_add_number(key, word);
}

void key_add_text(uint64_t *key, const char *text)
{
    key_add_bytes(key, text ? text : "", text ? strlen(text) + 1 : 0);
}

void key_add_descriptor(uint64_t *key, int file)
{
    char block[1 << 16];
    ssize_t size;

    for (off_t offset = 0; (size = pread(file, block, sizeof block, offset)) > 0; offset += size)
        key_add_bytes(key, block, (size_t)size);
}

static void add_file(uint64_t *key, const char *path)
{
    struct stat status;
    int file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY) : -1;

    key_add_number(key, file >= 0);
    if (file >= 0) {
        key_add_descriptor(key, file);
        close(file);
    }
}

static int is_verilog(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');

    return dot && (dot[1] == 'v' || (dot[1] == 's' && dot[2] == 'v'));
}

void key_add_path(uint64_t *key, const char *path)
{
    struct dirent **entries;
    int count = scandir(path, &entries, is_verilog, alphasort);

    if (count < 0) {
        add_file(key, path);
        return;
    }
    for (int i = 0; i < count; i++) {
        char *file = format_text("%s/%s", path, entries[i]->d_name);

        add_file(key, file);
        free(file);
        free(entries[i]);
    }
    free(entries);
}
