/* Page tables as the specifications describe them. This shares no code with the twin, so a mistake
 * that the twin and the Verilog both make is still found. */
#pragma once

#include "model/config.h"
#include "model/mmu_port.h"
#include "model/observer.h"
#include "sim/engine/verify/rules.h"

/* RISC-V's flags, in which tests are written for every format. */
enum { V = 1, R = 2, W = 4, X = 8, U = 16, G = 32, A = 64, D = 128, RWX = R | W | X, AD = A | D };

/* What the processor puts on the pins. */
struct asked {
    vaddr_t va;
    enum access op;
    uint8_t byte;  /* to store */
    unsigned mode; /* as satp.MODE */
    struct mmu_context context;
};

/* A leaf or a pointer, with all that the pointers above it add. */
struct mapping {
    vaddr_t va; /* the first address that it covers */
    paddr_t base;
    paddr_t address; /* of its PTE */
    pte_t pte;
    unsigned asid, level;
    unsigned flags; /* R to D */
    bool leaf;
    enum rule flaw; /* which makes it a page fault for any access */
};

static inline bool is_x86(const struct mmu_config *mmu)
{
    return mmu->mode == MODE_X86_32;
}

static inline bool has_table_in_memory(const struct mmu_config *mmu)
{
    return mmu->mode != MODE_REGISTERS && mmu->mode != MODE_BASE_LIMIT;
}

/* The bytes of a PTE, or of a word of memory. */
static inline unsigned word_size(const struct mmu_config *mmu)
{
    return mode_info(mmu->mode)->pte_size == 4 ? 4 : 8;
}

static inline unsigned asid_width(const struct mmu_config *mmu)
{
    return mmu->mode == MODE_SV32 ? 9 : 16;
}

uint64_t size_at(const struct mmu_config *mmu, unsigned level);
/* Without the bits above the widest address that the hardware has. */
vaddr_t page_start(const struct mmu_config *mmu, vaddr_t va, unsigned level);

/* The depth of the table in the mode that is asked for, which may be less than the hardware's. */
unsigned levels_asked(const struct mmu_config *mmu, const struct asked *asked);
bool is_in_range(const struct mmu_config *mmu, const struct asked *asked);

/* An imaginary pointer to the root table, or to any table of this level. */
struct mapping mapping_root(const struct mmu_config *mmu, const struct asked *asked);
struct mapping mapping_above(unsigned level, unsigned asid);

paddr_t pte_address(const struct mmu_config *mmu, const struct mapping *pointer, vaddr_t va);
/* What `pte` means, if a walk for `va` finds it in the table that `pointer` leads to. */
struct mapping mapping_below(const struct mmu_config *mmu, const struct mapping *pointer,
                             vaddr_t va, pte_t pte);

/* Those of A and D that the access needs and the mapping lacks. */
unsigned missing_marks(const struct mmu_config *mmu, const struct mapping *mapping, enum access op);
/* The rule by which the mapping makes the access a page fault, if any. */
enum rule objection(const struct mmu_config *mmu, const struct mapping *mapping,
                    const struct asked *asked);

/* The bits of a PTE that stand for these flags. */
pte_t pte_bits(const struct mmu_config *mmu, unsigned flags);
/* A valid PTE, which is a leaf if it has R or X. */
pte_t pte_to(const struct mmu_config *mmu, paddr_t address, unsigned level, unsigned flags);
