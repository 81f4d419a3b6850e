#include "sim/host/foreign_code.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <string.h>
#include <unistd.h>

static FILE *reserved;

/* Returns a descriptor for where standard output went before, or -1. */
static int divert_stdout(void)
{
    int original = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);

    fflush(stdout);
    if (original >= 0)
        dup2(STDERR_FILENO, STDOUT_FILENO);
    return original;
}

FILE *stdout_reserve(void)
{
    if (!reserved) {
        reserved = fdopen(divert_stdout(), "w");
        if (reserved)
            setlinebuf(stdout); /* so that lines come in order with those on standard error */
        else
            reserved = stdout; /* it is closed, which stdout_finish will say */
    }
    return reserved;
}

bool stdout_finish(struct error *error)
{
    FILE *out = reserved ? reserved : stdout;
    bool written = (fflush(out) == 0 && !ferror(out)) ||
                   fail(error, "cannot write to standard output: %s", strerror(errno));

    divert_stdout(); /* a plug-in's destructors are still to run */
    return written;
}

/* The loader would map the missing part, and die of SIGBUS on touching it. */
static bool is_cut_short(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ElfW(Ehdr) header;

    if (file < 0)
        return false;

    /* Linkers put the table of sections last. */
    bool cut = read(file, &header, sizeof header) == sizeof header &&
               memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_ehsize == sizeof header &&
               (size_t)lseek(file, 0, SEEK_END) <
                   header.e_shoff + (size_t)header.e_shnum * header.e_shentsize;

    close(file);
    return cut;
}

void *foreign_code_open(const char *path, const char **why)
{
    if (is_cut_short(path)) {
        *why = "the file has been cut short; compile it again";
        return NULL;
    }

    int original = divert_stdout();
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);

    *why = dlerror();
    if (original >= 0) {
        fflush(stdout);
        dup2(original, STDOUT_FILENO);
        close(original);
    }
    return library;
}
