/* The interface of your own pager: `mmulab run --pager FILE.c`. examples/pagers/fifo.c is a whole
 * one, and docs/own-pager.md explains it.
 *
 * The pager serves one process. Every page of that process starts on the disk, which has a place
 * for each. Physical memory starts as zeros:
 *
 *     frame x machine.page_size                     the frames, for the process's pages
 *     machine.tables_start to machine.tables_end    yours, for page tables */
#ifndef MMULAB_PAGER_H
#define MMULAB_PAGER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum operation { LOAD, STORE, FETCH };

/* What the pager runs on. The figures are those of the default mode, sv48. */
struct pager_machine {
    const char *mode;    /* as --mode names it */
    uint64_t frames;     /* numbered from 0 */
    uint64_t page_size;  /* 4096 */
    unsigned levels;     /* 4 tables on the way to a page */
    unsigned index_bits; /* 9 bits of the page number choose an entry in each */
    unsigned pte_size;   /* 8 bytes, which is also the size of a word */
    uint64_t table_size; /* 4096 bytes */
    uint64_t ppn_unit;   /* 4096: a PTE holds a physical address divided by this */
    uint64_t tables_start, tables_end;
    bool software_walker; /* --walker software */
    bool software_ad;     /* --ad software: a missing A, or D on a store, is a page fault */
};

/* ---- What you write ---- */

/* Runs once, before the first reference. */
void pager_start(void);

/* A page fault. When this returns, the processor tries the same reference again. */
void pager_fault(uint64_t va, enum operation operation);

/* Needed only with --walker software: the TLB has no entry for the address, or has one without D
 * and this is a store. Call tlb_write and return true; or return false, and pager_fault runs. */
bool pager_tlb_miss(uint64_t va, enum operation operation);

/* ---- What you call. Each takes simulated time; your own C takes none. ---- */

/* A word of physical memory. Each costs one memory time. */
#define read_word(address)        PAGER_CALL(CALL_READ_WORD, address, 0)
#define write_word(address, word) ((void)PAGER_CALL(CALL_WRITE_WORD, address, word))

/* Copies a page from the disk to a frame, or back, and waits until the disk has finished. */
#define disk_read(page, frame)  ((void)PAGER_CALL(CALL_DISK_READ, page, frame))
#define disk_write(page, frame) ((void)PAGER_CALL(CALL_DISK_WRITE, page, frame))

/* The rest cost one cycle each. This gives the MMU the physical address of the root table. */
#define set_root(address) ((void)PAGER_CALL(CALL_SET_ROOT, address, 0))
/* Drops the TLB's entry for the page that holds a virtual address. */
#define fence_address(va) ((void)PAGER_CALL(CALL_FENCE_ADDRESS, va, 0))
/* Empties the TLB, and the walk cache too. */
#define fence_all() ((void)PAGER_CALL(CALL_FENCE_ALL, 0, 0))
/* With --walker software: puts a leaf PTE in the TLB, for the page that holds the address. */
#define tlb_write(va, pte) ((void)PAGER_CALL(CALL_TLB_WRITE, va, pte))

/* Ends the run with a message, written as for printf. */
#define pager_stop(...) pager_stop_at(__FILE__, __LINE__, __VA_ARGS__)

/* ---- A page-table entry: the physical page number (PPN), and flags below it ---- */

/* In every mode but x86-32. An entry with V and none of R, W and X points to another table. */
enum {
    PTE_V = 1 << 0, /* valid */
    PTE_R = 1 << 1, /* readable */
    PTE_W = 1 << 2, /* writable */
    PTE_X = 1 << 3, /* executable */
    PTE_U = 1 << 4, /* for user mode, in which the process runs */
    PTE_A = 1 << 6, /* accessed */
    PTE_D = 1 << 7, /* dirty */
    PTE_PPN_SHIFT = 10,
};

/* In x86-32, where a pointer needs W and U too. */
enum {
    X86_P = 1 << 0, /* present */
    X86_W = 1 << 1,
    X86_U = 1 << 2,
    X86_A = 1 << 5,
    X86_D = 1 << 6,
    X86_PS = 1 << 7, /* a 4M page */
    X86_PPN_SHIFT = 12,
};

/* ---- How the calls reach mmulab. They are macros so that a message can name your line. ---- */

enum pager_call {
    CALL_READ_WORD,
    CALL_WRITE_WORD,
    CALL_DISK_READ,
    CALL_DISK_WRITE,
    CALL_SET_ROOT,
    CALL_FENCE_ADDRESS,
    CALL_FENCE_ALL,
    CALL_TLB_WRITE,
};

struct pager_link {
    uint64_t (*call)(struct pager_link *link, const char *file, unsigned line, enum pager_call call,
                     uint64_t first, uint64_t second);
    void (*stop)(struct pager_link *link, const char *file, unsigned line, const char *why);
};

#ifndef INSIDE_MMULAB

/* mmulab fills these in before pager_start. */
__attribute__((weak)) struct pager_machine machine;
__attribute__((weak)) struct pager_link *mmulab_link;

#define PAGER_CALL(...) mmulab_link->call(mmulab_link, __FILE__, __LINE__, __VA_ARGS__)

__attribute__((format(printf, 3, 4), noreturn)) static inline void
pager_stop_at(const char *file, unsigned line, const char *format, ...)
{
    char why[1024];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(why, sizeof why, format, arguments);
    va_end(arguments);
    mmulab_link->stop(mmulab_link, file, line, why);
    abort();
}

/* The real one would end mmulab with no report. */
#define exit(status) pager_stop("the pager called exit(%d)", status)

#endif
#endif
