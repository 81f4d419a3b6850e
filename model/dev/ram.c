#include "model/dev/ram.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "words are copied in the host's order");

/* Below this size, writing zeros is cheaper than asking the host to take pages back. */
#define GIVE_BACK_SIZE (1U << 20)

static void *reserve(uint64_t size)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1,
                0);
}

/* Three times as much is left over, for the frames and for the rest of the program. */
uint64_t ram_affordable(uint64_t wanted)
{
    for (; wanted; wanted /= 2) {
        void *trial = reserve(4 * wanted);

        if (trial != MAP_FAILED) {
            munmap(trial, 4 * wanted);
            break;
        }
    }
    return wanted;
}

const char *ram_limit_advice(void)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        return "raise ulimit -v, or ";
    if (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        return "raise ulimit -d, or ";
    return "";
}

bool ram_create(struct ram *ram, paddr_t base, uint64_t size, struct error *error)
{
    void *bytes = reserve(size);

    if (bytes == MAP_FAILED)
        return fail(error,
                    "cannot reserve %" PRIu64 " MB for the simulated RAM and its page tables: %s; "
                    "%ssimulate less memory or narrower addresses",
                    size >> 20, strerror(errno), ram_limit_advice());
    /* Page tables are sparse: a huge host page for each would waste most of it. */
    madvise(bytes, size, MADV_NOHUGEPAGE);
    *ram = (struct ram){bytes, base, size};
    return true;
}

void ram_destroy(struct ram *ram)
{
    if (ram->bytes)
        munmap(ram->bytes, ram->size);
    *ram = (struct ram){0};
}

void ram_zero(struct ram *ram, paddr_t address, uint64_t size)
{
    uint8_t *bytes = ram_at(ram, address);
    bool give_back =
        size >= GIVE_BACK_SIZE && ((uintptr_t)bytes | size) % (size_t)getpagesize() == 0;

    if (!give_back || madvise(bytes, size, MADV_DONTNEED) != 0)
        memset(bytes, 0, size);
}
