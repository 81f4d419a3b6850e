/* ad_bits CHECK: three things that Linux gets right only if the MMU sets A and D.
 * Swapping alone proves little, since Linux sets both itself when it serves a fault. */
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define PAGE  4096L
#define PAGES 256L

/* The guard pages keep the kernel from joining it to a neighbour. */
static char *new_region(size_t pages)
{
    char *guarded = mmap(NULL, (pages + 2) * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    if (guarded == MAP_FAILED || mprotect(guarded + PAGE, pages * PAGE, PROT_READ | PROT_WRITE))
        abort();
    return guarded + PAGE;
}

static void write_pages(volatile char *region, size_t pages, char value)
{
    for (size_t i = 0; i < pages; i++)
        region[i * PAGE] = value;
}

static size_t pages_holding(const volatile char *region, size_t pages, char value)
{
    size_t count = 0;

    for (size_t i = 0; i < pages; i++)
        count += region[i * PAGE] == value;
    return count;
}

static long faults(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

/* The pages of a region that a line of smaps counts, as in "Referenced: %zu". */
static size_t pages_listed(const char *region, const char *format)
{
    FILE *file = fopen("/proc/self/smaps", "r");
    char line[256];
    bool reached = false;
    size_t kilobytes;

    while (file && fgets(line, sizeof line, file)) {
        reached = reached || strtoul(line, NULL, 16) == (uintptr_t)region;
        if (reached && sscanf(line, format, &kilobytes) == 1) {
            fclose(file);
            return kilobytes * 1024 / PAGE;
        }
    }
    abort();
}

static bool accessed_comes_back_with_no_fault(void)
{
    char *region = new_region(PAGES);

    write_pages(region, PAGES, 1);
    if (write(open("/proc/self/clear_refs", O_WRONLY), "1", 1) != 1)
        abort();

    size_t cleared = pages_listed(region, "Referenced: %zu");
    long before = faults();
    size_t intact = pages_holding(region, PAGES, 1);
    long taken = faults() - before;
    size_t referenced = pages_listed(region, "Referenced: %zu");

    printf("accessed: %zu pages once cleared, then %zu, with %ld faults\n", cleared, referenced,
           taken);
    return cleared == 0 && intact == PAGES && referenced == PAGES && taken == 0;
}

/* MADV_FREE clears D, and lets Linux drop each page whose D is still clear when it is evicted. */
static bool rewritten_pages_survive(void)
{
    char *region = new_region(PAGES);

    write_pages(region, PAGES, 1);
    if (madvise(region, PAGES * PAGE, MADV_FREE) != 0)
        abort();
    write_pages(region, PAGES / 2, 2);
    if (madvise(region, PAGES * PAGE, MADV_PAGEOUT) != 0)
        abort();

    size_t kept = pages_holding(region, PAGES / 2, 2);
    size_t dropped = pages_holding(region + PAGES / 2 * PAGE, PAGES / 2, 0);

    printf("dirty: %zu rewritten pages lost, %zu of the others dropped\n", PAGES / 2 - kept,
           dropped);
    return kept == PAGES / 2 && dropped > 0;
}

/* The scan is to be several times the size of RAM. */
static bool hot_pages_stay_resident(void)
{
    enum { STEP = 32, STEPS = 96 };
    char *hot = new_region(PAGES), *cold = new_region((size_t)STEP * STEPS);
    long refaults = 0;

    write_pages(hot, PAGES, 1);
    for (size_t step = 0; step < STEPS; step++) {
        write_pages(cold + step * STEP * PAGE, STEP, 1);
        refaults -= faults();
        pages_holding(hot, PAGES, 1);
        refaults += faults();
    }

    size_t swapped = pages_listed(cold, "Swap: %zu");

    printf("hot: %ld faults on the hot pages, while %zu cold ones went out\n", refaults, swapped);
    return refaults < PAGES / 4 && swapped > STEP * STEPS / 2;
}

int main(int argc, char **argv)
{
    bool passed = argc > 1;

    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "accessed") == 0)
            passed &= accessed_comes_back_with_no_fault();
        else if (strcmp(argv[i], "dirty") == 0)
            passed &= rewritten_pages_survive();
        else
            passed &= hot_pages_stay_resident();
    }
    return !passed;
}
