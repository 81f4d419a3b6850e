/* The guest's first process. It turns the disk into swap space, runs /program with the arguments
 * that the file /arguments lists, and powers off. If anything fails it asks for a reset instead,
 * which mmulab reports as a failure. */
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/swap.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define DISK "/dev/vda"

enum { PAGE = 4096, MAX_ARGUMENTS = 256 };

static _Noreturn void shut_down(int how)
{
    fflush(stdout);
    tcdrain(STDOUT_FILENO);
    reboot(how);
    abort();
}

static void require(int succeeded, const char *what)
{
    if (succeeded)
        return;
    printf("init: cannot %s: %s\n", what, strerror(errno));
    shut_down(RB_AUTOBOOT);
}

static void mount_at(const char *folder, const char *type)
{
    mkdir(folder, 0755);
    require(mount(type, folder, type, 0, NULL) == 0, "mount a file system");
}

/* What mkswap and swapon do. */
static void start_swapping(void)
{
    static struct {
        char boot_block[1024];
        uint32_t version, last_page;
        char unused[PAGE - 1024 - 8 - 10];
        char magic[10];
    } header = {.version = 1};
    int disk = open(DISK, O_RDWR);

    if (disk < 0)
        return;
    header.last_page = (uint32_t)(lseek(disk, 0, SEEK_END) / PAGE - 1);
    memcpy(header.magic, "SWAPSPACE2", sizeof header.magic);
    require(pwrite(disk, &header, PAGE, 0) == PAGE && fsync(disk) == 0, "write to " DISK);
    close(disk);
    require(swapon(DISK, 0) == 0, "swap to " DISK);
}

/* Each ends with a zero byte. The kernel's command line could not carry every text. */
static char **read_arguments(void)
{
    static char *arguments[MAX_ARGUMENTS + 1];
    FILE *file = fopen("/arguments", "re");

    require(file != NULL, "read /arguments");
    for (size_t count = 0;; count++) {
        char *word = NULL;

        if (getdelim(&word, &(size_t){0}, '\0', file) < 0)
            return arguments;
        errno = E2BIG;
        require(count < MAX_ARGUMENTS, "pass the arguments");
        arguments[count] = word;
    }
}

static _Noreturn void become_program(char **arguments)
{
    /* With a controlling terminal, Ctrl-C reaches the program. */
    setsid();
    close(open("/dev/ttyS0", O_RDWR));
    dup2(open("/input", O_RDONLY | O_CLOEXEC), STDIN_FILENO); /* or, with none, the console stays */
    puts("init: the program starts");
    fflush(stdout);
    execv("/program", arguments);
    perror("init: cannot run the program");
    _exit(127);
}

int main(void)
{
    int status;

    mount_at("/dev", "devtmpfs");
    mount_at("/dev/shm", "tmpfs");
    mount_at("/proc", "proc");
    mkdir("/tmp", 01777);
    start_swapping();

    char **arguments = read_arguments();
    pid_t program = fork();

    require(program >= 0, "fork");
    if (program == 0)
        become_program(arguments);
    while (wait(&status) != program)
        continue;

    if (WIFSIGNALED(status))
        printf("init: the program died of signal %d (%s)\n", WTERMSIG(status),
               strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != 0)
        printf("init: the program exited with status %d\n", WEXITSTATUS(status));
    else
        puts("init: the program has ended");
    shut_down(status == 0 ? RB_POWER_OFF : RB_AUTOBOOT);
}
