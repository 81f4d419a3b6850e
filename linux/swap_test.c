/* swap_test [MEGABYTES]: writes every word of 32 MB, or of that many, and reads them all back.
 * With less RAM than that, Linux has to send the pages to the disk and fetch them again. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No two words get the same value, so a page in the wrong place is found too. */
static uint64_t pattern(size_t index)
{
    return (index + 1) * 0x9e3779b97f4a7c15;
}

static unsigned long kernel_count(const char *wanted)
{
    FILE *file = fopen("/proc/vmstat", "r");
    char name[64];
    unsigned long count, found = 0;

    if (!file)
        return 0;
    while (fscanf(file, "%63s %lu", name, &count) == 2) {
        if (strcmp(name, wanted) == 0)
            found = count;
    }
    fclose(file);
    return found;
}

int main(int argc, char **argv)
{
    size_t megabytes = argc > 1 ? strtoul(argv[1], NULL, 10) : 32;
    size_t count = (megabytes << 20) / sizeof(uint64_t), wrong = 0;
    volatile uint64_t *words = malloc(megabytes << 20);

    if (!words) {
        perror("swap test");
        return 1;
    }
    printf("swap test: writing %zu MB\n", megabytes);
    for (size_t i = 0; i < count; i++)
        words[i] = pattern(i);
    puts("swap test: reading it back");
    for (size_t i = 0; i < count; i++)
        wrong += words[i] != pattern(i);

    printf("swap test: %zu words wrong; %lu pages went out and %lu came in\n", wrong,
           kernel_count("pswpout"), kernel_count("pswpin"));
    free((void *)words);
    return wrong != 0;
}
