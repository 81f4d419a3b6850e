/* Makes random streams of instructions from SEED, runs each on several sets of operands, and prints
 * a hash of all that it did. The stream numbered SHOW is printed in full. It knows only the major
 * opcodes, so it tries reserved encodings too, and shares no table with the hart. */
#include "guest.h"

#define RUNS        6
#define MOST_STEPS  48
#define POOL        64
#define ARENA_WORDS 528 /* an offset reaches 2 KB each way */
#define CODE        ((u16 *)0x80200000)
#define PAD         ((u16 *)0x80600000) /* amid zeros, so that a jump traps wherever it lands */

/* x29 is spare, x30 points into the log, and x31 to the middle of the arena. */
enum { SPARE = 29, LOG, BASE, FREE_REGISTERS = SPARE };
enum { LOAD = 0x03, LOAD_FP = 0x07, OP_IMM = 0x13, AUIPC = 0x17, OP_IMM_32 = 0x1b, STORE = 0x23 };
enum { STORE_FP = 0x27, AMO = 0x2f, OP = 0x33, LUI = 0x37, OP_32 = 0x3b, MADD = 0x43 };
enum { OP_FP = 0x53, BRANCH = 0x63, JALR = 0x67, JAL = 0x6f, SYSTEM = 0x73 };

static u64 arena[ARENA_WORDS], registers[64], saved_sp;
static struct {
    u64 cause, x, f, flags;
} log[2 * MOST_STEPS + 1];
static u32 steps[2 * MOST_STEPS + 1], step_count, doubles;
static u16 *next;

/* The handler notes the cause and skips the instruction. A zero ends the stream. */
void run_stream(u16 *code, u64 *values, void *log, u64 *base, u64 *saved_sp);
asm(".text; run_stream: addi sp, sp, -256; sd sp, (a4); csrw mscratch, a4\n"
    ".irp n, 1,8,9,18,19,20,21,22,23,24,25,26,27; sd x\\n, 8*\\n(sp); .endr\n"
    "la t0, 1f; csrw mtvec, t0; csrw mepc, a0; li t0, 0x1800; csrs mstatus, t0\n"
    "mv x29, a1; mv x30, a2; mv x31, a3\n"
    ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28\n"
    "ld x\\n, 8*\\n(x29); fld f\\n, 256+8*\\n(x29); .endr; fence.i; mret\n"
    "1: csrr x29, mcause; sd x29, (x30); csrr x29, mepc; lhu x29, (x29); beqz x29, 3f\n"
    "not x29, x29; andi x29, x29, 3; bnez x29, 2f; csrr x29, mepc; addi x29, x29, 4\n"
    "csrw mepc, x29; mret; 2: csrr x29, mepc; addi x29, x29, 2; csrw mepc, x29; mret\n"
    "3: csrr x29, mepc; sd x29, 8(x30); sd x1, 16(x30); csrr sp, mscratch; ld sp, (sp)\n"
    "la t0, machine_handler; csrw mtvec, t0\n"
    ".irp n, 1,8,9,18,19,20,21,22,23,24,25,26,27; ld x\\n, 8*\\n(sp); .endr\n"
    "addi sp, sp, 256; ret");

/* ---- Operands ---- */

static u64 any(void)
{
    static u64 state = SEED * 0x9e3779b97f4a7c15 + 1;

    state ^= state << 13;
    state ^= state >> 7;
    return state ^= state << 17;
}

static u32 below(u32 end)
{
    return (any() >> 32) * end >> 32;
}

/* Runs of ones and zeros make carries, ties and exact results likely. */
static u64 pattern(void)
{
    u64 one_end = ~0UL << below(64), run = one_end ^ (~0UL << below(64));

    switch (below(6)) {
    case 0:
        return any();
    case 1:
        return any() << below(64);
    case 2:
        return below(3) - 1UL;
    case 3:
        return (1UL << (8 * below(8) + 7)) + below(3) - 1;
    default:
        return below(2) ? run : ~run;
    }
}

static u64 floating(void)
{
    u32 wide = below(24) ? doubles : !doubles, fraction = wide ? 52 : 23, bias = wide ? 1023 : 127;
    u32 near[] = {0,          1,          fraction,        bias / 2,     bias - 126,
                  bias - 140, bias + 127, bias - fraction, bias,         bias,
                  bias + 31,  bias + 63,  2 * bias,        3 * bias / 2, below(2 * bias)};
    u64 exponent = (near[below(sizeof near / sizeof *near)] + below(4) - 1) & (2 * bias + 1);
    u64 bits = exponent << fraction | (pattern() & (BIT(fraction) - 1));

    return wide ? bits | (u64)below(2) << 63 : bits | (u64)below(2) << 31 | ~0UL << 32;
}

/* ---- Instructions ---- */

static void emit(u32 bits)
{
    *next++ = bits;
    if ((bits & 3) == 3)
        *next++ = bits >> 16;
}

static u32 encode(u32 opcode, u32 rd, u32 funct3, u32 rs1, u32 top_12)
{
    return opcode | rd << 7 | funct3 << 12 | rs1 << 15 | top_12 << 20;
}

static void point_at_arena(u32 base, u32 offset)
{
    emit(encode(OP_IMM, base, 0, BASE, offset));
}

/* Emits an instruction, and others that log its register in both files, and the flags. */
static void step(u32 bits, u32 rd)
{
    steps[step_count++] = bits;
    emit(bits);
    emit(encode(STORE, 8, 3, LOG, rd));
    emit(encode(STORE_FP, 16, 3, LOG, rd));
    emit(encode(SYSTEM, SPARE, 1, 0, 1));
    emit(encode(STORE, 24, 3, LOG, SPARE));
    emit(encode(OP_IMM, LOG, 0, LOG, 32));
}

/* Results soon turn into NaNs, so most operands are taken afresh from the start of the arena. */
static u32 float_operand(void)
{
    u32 number = below(FREE_REGISTERS);

    if (below(4))
        emit(encode(LOAD_FP, number, 3, BASE, 8 * below(POOL) - 2048));
    return number;
}

static void float_step(u32 rd)
{
    static const u8 functions[] = {0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 8, 11, 20, 24, 24, 26, 28, 30};
    u32 function = below(20) ? functions[below(sizeof functions)] : below(32);
    u32 format = below(20) ? doubles ^ (function == 8 && below(2)) : below(4);
    u32 rounding = below(4) ? below(5) : below(2) ? 7 : below(8);
    u32 rs1 = float_operand(), rs2 = float_operand();

    if (!below(4)) {
        step(encode(MADD + 4 * below(4), rd, rounding, rs1,
                    float_operand() << 7 | format << 5 | rs2),
             rd);
        return;
    }
    if ((function == 4 || function == 5 || function == 20 || function >= 28) && below(8))
        rounding = below(function >= 28 ? 2 : 3);
    if (function >= 8 && function != 20 && below(16))
        rs2 = function == 8 ? !format : function == 24 || function == 26 ? below(4) : 0;
    step(encode(OP_FP, rd, rounding, rs1, function << 7 | format << 5 | rs2), rd);
}

/* An LR is followed by its SC at once: a store in between may or may not make that fail. */
static void atomic_step(u32 rd, u32 base, u32 rs2)
{
    u32 function = below(8) ? (below(4) ? 4 * below(8) : below(4)) : below(32);
    u32 size = below(16) ? 2 + below(2) : below(8), offset = 8 * below(64);

    point_at_arena(base, offset);
    step(encode(AMO, rd, size, base, function << 7 | below(4) << 5 | (function == 2 ? 0 : rs2)),
         rd);
    if (function != 2)
        return;
    point_at_arena(base, below(4) ? offset : offset + 8);
    step(encode(AMO, rd, size, base, 3 << 7 | rs2), rd);
}

static void compressed_step(void)
{
    u32 bits = (any() & 0xfffc) | below(3), quadrant = bits & 3, funct3 = bits >> 13;
    u32 rd = bits >> 7 & 31, short_base = 8 + (rd & 7);
    int jumps = quadrant == 1 ? funct3 >= 5 : quadrant == 2 && funct3 == 4 && !(bits & 0x7c);

    if (!bits || jumps || rd >= FREE_REGISTERS)
        return;
    if (quadrant != 1 && funct3 % 4 != 0)
        point_at_arena(quadrant ? 2 : short_base, below(64));
    if (quadrant == 0)
        rd = 8 + (bits >> 2 & 7);
    step(bits, quadrant == 1 && funct3 == 4 ? short_base : rd);
}

static void random_step(void)
{
    static const u8 funct7s[] = {0, 0, 1, 1, 0x20}, memory[] = {LOAD, STORE, LOAD_FP, STORE_FP};
    u32 rd = below(FREE_REGISTERS), rs1 = below(FREE_REGISTERS), rs2 = below(FREE_REGISTERS);
    u32 funct7 = below(16) ? funct7s[below(sizeof funct7s)] : below(128), funct3 = below(8);
    u32 base = 1 + below(FREE_REGISTERS - 1), kind = below(16);

    if (kind < 6) {
        float_step(rd);
    } else if (kind < 8) {
        compressed_step();
    } else if (kind < 11) {
        step(encode(below(2) ? OP : OP_32, rd, funct3, rs1, funct7 << 5 | rs2), rd);
    } else if (kind < 13) {
        u32 top = funct3 % 4 == 1 ? (funct7 << 5) ^ below(64) : pattern() & 0xfff;

        step(encode(below(2) ? OP_IMM : OP_IMM_32, rd, funct3, rs1, top), rd);
    } else if (kind == 13) {
        point_at_arena(base, below(8));
        step(encode(memory[below(4)], rd, funct3, base, below(128) << 5 | rs2), rd);
    } else if (kind == 14) {
        atomic_step(rd, base, rs2);
    } else if (below(4)) {
        step((any() & 0xfffff000) | rd << 7 | (below(2) ? LUI : AUIPC), rd);
    } else {
        step(encode(SYSTEM, rd, funct3 % 4 ? funct3 : 1, rs1, 1 + below(3)), rd);
    }
}

/* The last instruction is a jump or a branch, at the pad. None may land in itself. */
static void final_jump(void)
{
    static const u16 short_jumps[] = {0xa001, 0xc001, 0xe001};
    u32 kind = below(8), rs1 = 1 + below(FREE_REGISTERS - 1), bits;

    emit((u64)PAD >> 1 | SPARE << 7 | LUI);
    emit(encode(OP_IMM, SPARE, 1, SPARE, 1));
    if (kind < 2)
        emit(encode(OP_IMM, rs1, 6, SPARE, 0)), emit(encode(OP_IMM, rs1, 0, rs1, -2048)),
            emit(encode(OP_IMM, rs1, 0, rs1, -1 - below(2048)));
    emit(encode(JALR, 0, 0, SPARE, 0));
    do {
        bits = kind == 0   ? encode(JALR, below(2), below(8) == 0, rs1, any())
               : kind == 1 ? 0x8002 | below(2) << 12 | rs1 << 7
               : kind == 2 ? (any() & 0xfffff080) | JAL
               : kind < 6  ? (any() & 0xffffff80) | BRANCH
                           : (any() & 0x1ffc) | short_jumps[below(3)];
    } while (!(bits & (kind < 2 ? ~0U : kind == 2 ? 0xffdff000 : kind < 6 ? 0xfe000e80 : 0x1c7c)));
    steps[step_count++] = *(u32 *)PAD = bits;
}

/* ---- Running ---- */

static u64 mix(u64 hash, const u64 *words, u64 count)
{
    while (count--)
        hash = (hash ^ hash >> 29 ^ *words++) * 0xbf58476d1ce4e5b9;
    return hash;
}

static u64 run_once(u64 hash, int show)
{
    for (int i = 0; i < 32; i++)
        registers[i] = pattern(), registers[32 + i] = floating();
    for (int i = 0; i < POOL; i++)
        arena[i] = floating();
    for (u32 i = 0; i < step_count; i++)
        log[i].cause = log[i].flags = 0;
    write_csr(fcsr, (below(16) ? below(5) : below(8)) << 5);
    run_stream(CODE, registers, log, arena + 256, &saved_sp);
    for (u32 i = 0; show && i < step_count; i++) {
        print("instruction ");
        print_hex(steps[i], ": cause ");
        print_hex(log[i].cause, " x ");
        print_hex(log[i].x, " f ");
        print_hex(log[i].f, " flags ");
        print_hex(log[i].flags, "\n");
    }
    return mix(hash, &log[0].cause, 4UL * step_count);
}

int main(void)
{
    set_csr(mstatus, FS);
    for (int i = 0; i < ARENA_WORDS; i++)
        arena[i] = any();
    for (u64 stream = 0; stream < STREAMS; stream++) {
        u64 hash = 0;

        next = CODE, step_count = 0, doubles = below(2);
        for (u32 left = below(MOST_STEPS); left; left--)
            random_step();
        final_jump();
        for (int i = 0; i < RUNS; i++)
            hash = run_once(hash, stream == SHOW);
        print_hex(mix(hash, arena, ARENA_WORDS) >> 32, "\n");
    }
    return 0;
}
