/* Programs to be traced, one for each first argument. Each works on PAGES pages. */
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGE  ((size_t)4096)
#define PAGES 2000
#define SIZE  (PAGES * PAGE)

static char *self;

static char *write_pages(char *memory, size_t size)
{
    for (size_t at = 0; at < size; at += PAGE)
        ((volatile char *)memory)[at] = 1;
    return memory;
}

static char *map(size_t size, int sharing)
{
    return mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
}

static void nothing(void)
{
}

static void allocate(void)
{
    static char *blocks[PAGES];

    for (size_t i = 0; i < PAGES; i++)
        blocks[i] = write_pages(malloc(PAGE), PAGE);
    free(blocks[0]);
}

static void write_then_let_a_child_write(int sharing)
{
    char *memory = write_pages(map(SIZE, sharing), SIZE);

    if (fork() == 0) {
        write_pages(memory, SIZE);
        _exit(0);
    }
    wait(NULL);
}

static void copy_on_write(void)
{
    write_then_let_a_child_write(MAP_PRIVATE);
}

static void share(void)
{
    write_then_let_a_child_write(MAP_SHARED);
}

static void *write_a_quarter(void *memory)
{
    return write_pages(memory, SIZE / 4);
}

static void threads(void)
{
    char *memory = map(SIZE, MAP_PRIVATE);
    pthread_t all[4];

    for (size_t i = 0; i < 4; i++)
        pthread_create(&all[i], NULL, write_a_quarter, memory + i * SIZE / 4);
    for (size_t i = 0; i < 4; i++)
        pthread_join(all[i], NULL);
    write_pages(memory, SIZE);
}

/* posix_spawn uses vfork, after which the parent's pages are still writable. */
static void spawn(void)
{
    char *memory = write_pages(map(SIZE, MAP_PRIVATE), SIZE);
    pid_t child;

    posix_spawn(&child, self, NULL, NULL, (char *[]){self, "nothing", NULL}, environ);
    wait(NULL);
    write_pages(memory, SIZE);
}

static void unmap(void)
{
    munmap(write_pages(map(SIZE, MAP_PRIVATE), SIZE), SIZE);
    write_pages(map(SIZE, MAP_PRIVATE), SIZE);
}

static void discard(void)
{
    char *memory = write_pages(map(SIZE, MAP_PRIVATE), SIZE);

    madvise(memory, SIZE, MADV_DONTNEED);
    write_pages(memory, SIZE);
}

static void shrink_heap(void)
{
    for (int i = 0; i < 2; i++) {
        write_pages(sbrk(SIZE / 2), SIZE / 2);
        sbrk(-(intptr_t)SIZE / 2);
    }
}

/* The second half is in the way, so the first must move to grow. */
static void remap(void)
{
    char *memory = write_pages(map(SIZE, MAP_PRIVATE), SIZE / 2);

    memory = mremap(memory, SIZE / 2, SIZE, MREMAP_MAYMOVE);
    for (size_t at = 0; at < SIZE / 2; at += PAGE)
        (void)((volatile char *)memory)[at];
    write_pages(memory, SIZE);
}

static void grow_stack(void)
{
    char frame[SIZE / 2];

    for (size_t at = sizeof frame; at > 0; at -= PAGE)
        write_pages(frame + at - 1, 1);
}

static void modify(void)
{
    char *memory = map(SIZE, MAP_PRIVATE);

    for (size_t at = 0; at < SIZE; at += PAGE)
        __atomic_fetch_add(memory + at, 1, __ATOMIC_RELAXED);
}

static void read_unused(void)
{
    volatile char *memory = map(SIZE, MAP_PRIVATE);

    for (size_t at = 0; at < SIZE; at += PAGE)
        (void)memory[at];
}

static void kernel_writes(void)
{
    FILE *zeros = fopen("/dev/zero", "r");

    exit(read(fileno(zeros), map(SIZE, MAP_PRIVATE), SIZE) != SIZE);
}

static void unprotect(int signal, siginfo_t *fault, void *context)
{
    (void)signal, (void)context;
    mprotect(fault->si_addr, PAGE, PROT_READ | PROT_WRITE);
}

static void catch_faults(void)
{
    char *memory = map(SIZE, MAP_PRIVATE);

    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = unprotect, .sa_flags = SA_SIGINFO},
              NULL);
    mprotect(memory, SIZE, PROT_NONE);
    write_pages(memory, SIZE);
}

static void close_all(void)
{
    for (int descriptor = 3; descriptor < 1024; descriptor++)
        close(descriptor);
    closefrom(3);
    execl(self, self, "allocate", NULL);
}

static void crash(void)
{
    char *memory = map(PAGE, MAP_PRIVATE);

    munmap(memory, PAGE);
    write_pages(memory, PAGE);
}

static void children_die(void)
{
    int status;

    if (fork() == 0)
        crash();
    wait(&status);

    pid_t sleeper = fork();

    if (sleeper == 0)
        pause();
    kill(sleeper, SIGKILL);
    wait(&status);
    abort();
}

static void leave_a_child(void)
{
    if (fork() == 0)
        sleep(1000);
}

#define NAMED(function)                                                                            \
    {                                                                                              \
#function, function                                                                        \
    }

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } programs[] = {
        NAMED(nothing),     NAMED(allocate),      NAMED(copy_on_write), NAMED(share),
        NAMED(threads),     NAMED(spawn),         NAMED(unmap),         NAMED(discard),
        NAMED(shrink_heap), NAMED(remap),         NAMED(grow_stack),    NAMED(modify),
        NAMED(read_unused), NAMED(kernel_writes), NAMED(catch_faults),  NAMED(close_all),
        NAMED(crash),       NAMED(children_die),  NAMED(leave_a_child),
    };

    self = arguments[0];
    for (size_t i = 0; count == 2 && i < sizeof programs / sizeof *programs; i++) {
        if (strcmp(arguments[1], programs[i].name) == 0) {
            programs[i].run();
            return 0;
        }
    }
    return 2;
}
