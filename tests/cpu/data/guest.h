/* For guests, which run on the hart. They are compiled with t5 and t6 left to start.S, and with no
 * compressed instructions. A guest passes by returning from main. */
#pragma once

typedef unsigned long u64;
typedef unsigned u32;
typedef unsigned short u16;
typedef unsigned char u8;

#define BIT(n) (1UL << (n))

#define read_csr(name)                                                                             \
    ({                                                                                             \
        u64 value_;                                                                                \
        asm volatile("csrr %0, " #name : "=r"(value_) : : "memory");                               \
        value_;                                                                                    \
    })
#define write_csr(name, value) asm volatile("csrw " #name ", %0" : : "r"((u64)(value)) : "memory")
#define set_csr(name, bits)    asm volatile("csrs " #name ", %0" : : "r"((u64)(bits)) : "memory")
#define clear_csr(name, bits)  asm volatile("csrc " #name ", %0" : : "r"((u64)(bits)) : "memory")
#define run(text)              asm volatile(text : : : "memory")

enum { USER = 0, SUPERVISOR = 1, MACHINE = 3 };
enum { SIE = 2, MIE = 8, SPIE = 0x20, MPIE = 0x80, SPP = 0x100, MPP = 0x1800, FS = 0x6000 };
enum { MPRV = 1 << 17, SUM = 1 << 18, MXR = 1 << 19, TVM = 1 << 20, TW = 1 << 21, TSR = 1 << 22 };
enum { FETCH_ACCESS = 1, ILLEGAL, BREAKPOINT, LOAD_MISALIGNED, LOAD_ACCESS, STORE_MISALIGNED };
enum { STORE_ACCESS = 7, ECALL, FETCH_PAGE = 12, LOAD_PAGE, STORE_PAGE = 15 };

/* ---- The verdict ---- */

static inline void print(const char *text)
{
    while (*text)
        *(volatile char *)0x10000000 = *text++;
}

static inline void print_hex(u64 value, const char *after)
{
    if (value >> 4)
        print_hex(value >> 4, "");
    print((char[]){"0123456789abcdef"[value & 15], 0});
    print(after);
}

static inline void to_machine(void)
{
    run("li t6, -1; ebreak");
    clear_csr(mstatus, MPRV);
}

static inline void end_run(u32 code)
{
    *(volatile u32 *)0x100000 = code;
    for (;;)
        run("wfi");
}

void power_off(void)
{
    to_machine();
    end_run(0x5555);
}

static inline void check(u64 got, u64 wanted, const char *what)
{
    if (got == wanted)
        return;
    to_machine();
    print(what);
    print(": got 0x");
    print_hex(got, ", not 0x");
    print_hex(wanted, "\n");
    end_run(0x13333);
}

#define TEXT(x)             #x
#define LINE(x)             TEXT(x)
#define EXPECT(got, wanted) check((u64)(got), (u64)(wanted), "line " LINE(__LINE__) ", " #got)

/* ---- Traps ---- */

volatile struct {
    u64 level, cause, tval, epc, status; /* level: of the handler; 0 if there was no trap */
} caught;

#define EXPECT_NO_TRAP(action) (caught.level = 0, ({ action; }), EXPECT(caught.level, 0))
#define EXPECT_TRAP(action, wanted)                                                                \
    (caught.cause = -1UL, ({ action; }), EXPECT(caught.cause, wanted))
#define EXPECT_FAULT(action, wanted, address)                                                      \
    (EXPECT_TRAP(action, wanted), EXPECT(caught.tval, address))

/* From M-mode. */
static inline void enter(u64 privilege)
{
    clear_csr(mstatus, MPP | MPIE);
    set_csr(mstatus, privilege << 11);
    run("la t6, 1f; csrw mepc, t6; mret; 1:");
}

/* ---- Accesses, each exactly one instruction ---- */

#define load_with(op, address)                                                                     \
    ({                                                                                             \
        u64 value_ = 0;                                                                            \
        asm volatile(#op " %0, (%1)" : "+r"(value_) : "r"((u64)(address)) : "memory");             \
        value_;                                                                                    \
    })
#define store_with(op, address, value)                                                             \
    asm volatile(#op " %1, (%0)" : : "r"((u64)(address)), "r"((u64)(value)) : "memory")
#define atomic(op, address, value)                                                                 \
    ({                                                                                             \
        u64 old_ = 0;                                                                              \
        asm volatile(#op " %0, %2, (%1)"                                                           \
                     : "+r"(old_)                                                                  \
                     : "r"((u64)(address)), "r"((u64)(value))                                      \
                     : "memory");                                                                  \
        old_;                                                                                      \
    })
#define load(address)         load_with(ld, address)
#define store(address, value) store_with(sd, address, value)
#define call(address)         asm volatile("fence.i; jalr %0" : : "r"((u64)(address)) : "ra", "memory")

#define RET 0x00008067

/* ---- Page tables ---- */

enum { V = 1, R = 2, W = 4, X = 8, U = 16, G = 32, A = 64, D = 128, DATA = V | R | W | A | D };

#define PAGE       4096UL
#define FRAME(n)   (0x80200000 + (n)*PAGE) /* the first is aligned for a superpage */
#define PTE(pa, f) ((u64)(pa) >> 2 | (f))

static u64 levels = 3;

static inline u64 *new_table(void)
{
    static u64 next = 0x80100000;

    return (u64 *)(next += PAGE);
}

/* Makes the tables above it if need be. */
static inline volatile u64 *pte_of(u64 *root, u64 va, u64 level)
{
    u64 *table = root;

    for (u64 at = levels - 1; at > level; at--) {
        u64 *entry = &table[va >> (12 + 9 * at) & 511];

        if (!*entry)
            *entry = PTE(new_table(), V);
        table = (u64 *)(*entry >> 10 << 12);
    }
    return &table[va >> (12 + 9 * level) & 511];
}

/* The RAM is where it is in Bare, for S-mode. */
static inline u64 *new_space(void)
{
    u64 *root = new_table();

    *pte_of(root, 0x80000000, 2) = PTE(0x80000000, DATA | X | G);
    return root;
}

static inline u64 satp_for(const u64 *root, u64 asid)
{
    return (levels + 5) << 60 | asid << 44 | (u64)root >> 12;
}

static inline volatile u64 *map(u64 *root, u64 va, u64 pa, u64 flags)
{
    volatile u64 *pte = pte_of(root, va, 0);

    *pte = PTE(pa, flags);
    run("sfence.vma");
    return pte;
}
