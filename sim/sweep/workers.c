#include "sim/sweep/workers.h"

#include "model/base/allocate.h"
#include "sim/host/system.h"
#include "sim/sweep/notice.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define POLL_MS 200

struct reply {
    struct counters counters;
    struct error error;
};

struct worker {
    pid_t pid; /* 0: there is none */
    size_t run;
};

struct crew {
    struct sweep *sweep;
    struct share share;
    struct journal *journal;
    struct worker *workers;
    struct pollfd *sockets; /* one for each worker */
    size_t next_run, busy;
    struct sweep_progress progress;
};

static _Noreturn void serve(const struct sweep *sweep, int socket)
{
    size_t run;

    while (recv(socket, &run, sizeof run, 0) == sizeof run) {
        struct reply reply = {0};

        sweep_run(sweep, run, &reply.counters, &reply.error);
        fflush(stdout);
        send(socket, &reply, sizeof reply, MSG_NOSIGNAL);
    }
    _exit(STATUS_OK);
}

/* A worker dies with the sweep, and keeps what a plug-in prints out of the table. */
static void become_worker(pid_t parent)
{
    die_with_parent();
    if (getppid() != parent)
        _exit(STATUS_OK);
    dup2(STDERR_FILENO, STDOUT_FILENO);
}

static bool start_worker(struct crew *crew, size_t index)
{
    pid_t parent = getpid();
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    fflush(NULL);

    pid_t pid = fork();
    if (pid == 0) {
        become_worker(parent);
        serve(crew->sweep, ends[1]);
    }
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return false;
    }
    crew->workers[index].pid = pid;
    crew->sockets[index] = (struct pollfd){.fd = ends[0], .events = POLLIN};
    return true;
}

/* Returns its wait status. */
static int stop_worker(struct crew *crew, size_t index)
{
    int status = 0;

    if (!crew->workers[index].pid)
        return 0;
    kill(crew->workers[index].pid, SIGKILL);
    waitpid(crew->workers[index].pid, &status, 0);
    close(crew->sockets[index].fd);
    crew->workers[index].pid = 0;
    crew->sockets[index].fd = -1;
    return status;
}

static bool hand_out(struct crew *crew, size_t index, struct error *error)
{
    const struct sweep *sweep = crew->sweep;

    while (crew->next_run < sweep->grid.runs && sweep->results[crew->next_run].done)
        crew->next_run += crew->share.stride;
    if (crew->next_run >= sweep->grid.runs) {
        stop_worker(crew, index);
        return true;
    }
    if (!crew->workers[index].pid && !start_worker(crew, index))
        return fail(error, "cannot start a worker: %s; use fewer --jobs", strerror(errno));
    crew->workers[index].run = crew->next_run;
    send(crew->sockets[index].fd, &crew->next_run, sizeof crew->next_run, MSG_NOSIGNAL);
    crew->next_run += crew->share.stride;
    crew->busy++;
    return true;
}

static void explain_death(int status, struct error *error)
{
    fail(error, "the run ended early (%s); mmulab run with these options may show why",
         WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "it called exit");
}

static bool keep(struct crew *crew, size_t run, const struct counters *counters,
                 struct error *error)
{
    struct error cause = {0};

    sweep_store(crew->sweep, run, counters);
    if (crew->journal->file < 0 || journal_add(crew->journal, crew->sweep, run, &cause))
        return true;
    if (crew->share.must_journal)
        return fail(error, "%s", cause.message);
    progress_clear(&crew->progress.line);
    notice_cannot_resume(&cause);
    return true;
}

static bool collect(struct crew *crew, size_t index, struct error *error)
{
    size_t run = crew->workers[index].run;
    struct reply reply = {0};

    crew->busy--;
    if (recv(crew->sockets[index].fd, &reply, sizeof reply, 0) != sizeof reply)
        explain_death(stop_worker(crew, index), &reply.error);
    if (failed(&reply.error))
        return grid_blame(&crew->sweep->grid, run, &reply.error, error);
    return keep(crew, run, &reply.counters, error);
}

bool workers_run(struct sweep *sweep, struct share share, struct journal *journal,
                 struct error *error)
{
    size_t count = min_u64(share.workers ? share.workers : usable_cores(), sweep->grid.runs);
    struct crew crew = {
        .sweep = sweep,
        .share = share,
        .journal = journal,
        .workers = allocate(count, sizeof *crew.workers),
        .sockets = allocate(count, sizeof *crew.sockets),
        .next_run = share.first,
    };

    sweep_progress_start(&crew.progress, sweep);
    for (size_t i = 0; i < count && !failed(error); i++) {
        crew.sockets[i].fd = -1;
        hand_out(&crew, i, error);
    }
    while (crew.busy && !failed(error)) {
        int ready = poll(crew.sockets, count, POLL_MS);

        for (size_t i = 0; ready > 0 && i < count && !failed(error); i++) {
            if (crew.sockets[i].revents && collect(&crew, i, error))
                hand_out(&crew, i, error);
        }
        sweep_progress_show(&crew.progress, sweep);
    }
    progress_clear(&crew.progress.line);

    for (size_t i = 0; i < count; i++)
        stop_worker(&crew, i);
    free(crew.workers);
    free(crew.sockets);
    return !failed(error);
}
