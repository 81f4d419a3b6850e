/* What the machine runs: programs made of commands. A plain trace is a process with a single
 * trace command. A workload is never changed by a run, so many machines can share one. */
#pragma once

#include "model/base/error.h"
#include "model/config.h"
#include "model/status.h"

/* One access to one byte. A trace's record becomes several if it modifies or crosses pages. */
struct reference {
    vaddr_t va;
    uint8_t op;         /* an enum access */
    bool starts_record; /* false for the later references of a record */
};

/* One pass over a trace. */
struct reference_stream {
    /* Points at the next references, which stay valid until the next call, and returns how many.
     * Returns 0 at the end, on an error, which it sets, and at a cue. */
    size_t (*read)(struct reference_stream *stream, const struct reference **batch,
                   struct error *error);
    void (*close)(struct reference_stream *stream);
    /* After a read that returned 0: the cue that stopped it, valid until the next read; or NULL. */
    const struct cue *cue;
};

struct trace {
    const char *name;
    /* Starts a pass, or returns NULL and sets the error. The stream splits records at the
     * configured page size and refuses addresses that the mode does not have. */
    struct reference_stream *(*open)(struct trace *trace, const struct config *config,
                                     struct error *error);
    void (*destroy)(struct trace *trace);
    bool has_cues;   /* then each pass opens with CUE_SWITCH or CUE_START */
    bool of_program; /* its cues tell of every start and end of a process */
};

/* Where `brk` starts the heap. In an address space too small for this, the heap starts halfway. */
#define HEAP_START 0x10000000U

enum command_kind {
    COMMAND_MMAP,     /* address, size, permissions, path, shared, huge */
    COMMAND_MUNMAP,   /* address, size */
    COMMAND_MPROTECT, /* address, size, permissions */
    COMMAND_BRK,      /* size: the heap's new size */
    COMMAND_MADVISE,  /* address, size, advice */
    COMMAND_ACCESS,   /* read, write and fetch: address, op, value */
    COMMAND_TOUCH,    /* address, size, op, times */
    COMMAND_TRACE,    /* trace */
    COMMAND_FORK,     /* program */
    COMMAND_EXEC,     /* program */
    COMMAND_WAIT,
    COMMAND_EXIT,
    COMMAND_COMPUTE, /* time */
    COMMAND_IO,      /* time; address and size, which is 0 with no buffer */
    COMMAND_PMAP,
    COMMAND_MEMINFO,
    COMMAND_VMSTAT,
    COMMAND_RESIDENT, /* address, given */
};

enum advice { ADVICE_NORMAL, ADVICE_WILLNEED, ADVICE_DONTNEED, ADVICE_SEQUENTIAL, ADVICE_RANDOM };

#define NO_VALUE (-1)

/* What only a traced program's mmap says. Its files may be gone by the time of the run, so they are
 * known by a number and their bytes are made up. */
struct traced_mapping {
    uint64_t file;   /* 0 for none */
    uint64_t offset; /* in the file, in bytes */
    bool in_memory;  /* it is shared memory with a name, which starts as zeros */
    bool gaps_only;  /* what is already mapped in the range stays */
};

/* One number for a file, whatever path leads to it. */
static inline uint64_t file_identity(uint64_t device, uint64_t inode)
{
    return inode ^ device * 0x9e3779b97f4a7c15U;
}

/* Where a page is from the start, and with which bits. */
struct given_page {
    frame_t frame;
    bool accessed, dirty, in_tlb;
};

/* The address of mmap, munmap, mprotect and madvise is page-aligned; their size is not 0, and the
 * OS rounds it up to pages. Each range lies inside the mode's address space. */
struct command {
    enum command_kind kind;
    unsigned line;
    vaddr_t address;
    uint64_t size;
    unsigned permissions; /* enum permission */
    const char *path;     /* NULL for anonymous memory */
    bool shared, huge;
    struct traced_mapping traced;
    struct given_page given;
    enum advice advice;
    enum access op;
    int value; /* the byte to store, the byte that a load expects, or NO_VALUE */
    uint64_t times;
    picoseconds_t time;
    struct trace *trace;
    const struct program *program;
};

/* What a trace of several processes says between its references. References, and the cues that name
 * no process, belong to the current process: the one of the latest CUE_SWITCH. */
enum cue_kind {
    CUE_SWITCH, /* process, text: it becomes current, and starts if it is not alive */
    CUE_START,  /* process, text: it starts if it is not alive, but does not become current */
    CUE_END,    /* process, end, text: if it is alive. Its number may then be used again */
    CUE_FORK,   /* process, text: the child */
    CUE_EXEC,   /* text: the process takes this name, and an empty address space */
    CUE_CALL,   /* call: mmap, munmap, mprotect or madvise */
    CUE_MOVE,   /* call, to: mremap moves the pages of call's range, which is then unmapped */
};

struct cue {
    enum cue_kind kind;
    uint64_t process; /* any number that tells it from the trace's other processes */
    const char *text; /* its name, or NULL for pid7; with CUE_END, the reason unless it exited */
    enum process_end end;
    struct command call;
    vaddr_t to;
};

struct program {
    const char *name;
    const char *file; /* the scenario, or NULL for a plain trace */
    unsigned line;
    bool starts_itself; /* a `process`, not a `program` */
    unsigned priority;  /* the higher, the more urgent */
    picoseconds_t start;
    uint64_t size; /* bytes; 0 if not given */
    bool has_base;
    paddr_t base; /* in base-limit: where it is first placed */
    struct command *commands;
    size_t command_count;
};

struct workload {
    struct program **programs;
    size_t program_count;
};
