#include "sim/host/system.h"

#include "model/base/allocate.h"

#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");

    return folder && *folder ? folder : "/tmp";
}

int unique_file(const char *folder, const char *stem, char **path)
{
    *path = format_text("%s/%s-XXXXXX", folder, stem);
    return mkostemp(*path, O_CLOEXEC);
}

int temporary_file(void)
{
    char *path;
    int file = unique_file(temporary_folder(), "mmulab", &path);

    if (file >= 0)
        unlink(path);
    free(path);
    return file;
}

int memory_file(bool inherited)
{
    return memfd_create("mmulab", inherited ? 0 : MFD_CLOEXEC);
}

const char *own_program(void)
{
    return "/proc/self/exe";
}

char *path_of_descriptor(int descriptor)
{
    return format_text("/proc/%ld/fd/%d", (long)getpid(), descriptor);
}

size_t usable_cores(void)
{
    cpu_set_t allowed;

    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
    return (size_t)sysconf(_SC_NPROCESSORS_ONLN);
}

void die_with_parent(void)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}
