/* What the integer instructions mean: RV64I, and M. This is a header so that it becomes part of
 * the loop that runs the hart, which saves a call for each instruction. */
#pragma once

#include "model/cpu/steps.h"

enum extension { ZERO_EXTENDED, SIGN_EXTENDED };

/* The result of an instruction that ends in W. */
static inline uint64_t word(uint64_t value)
{
    return sign_extend(value, 32);
}

static inline bool less(uint64_t a, uint64_t b)
{
    return (int64_t)a < (int64_t)b;
}

static inline uint64_t shift_arithmetic(uint64_t value, uint64_t amount)
{
    return (uint64_t)((int64_t)value >> amount);
}

static inline uint64_t high_half(__int128 product)
{
    return (uint64_t)(product >> 64);
}

/* Division never traps: by zero it gives all ones, and on overflow the dividend. */
static inline uint64_t quotient(uint64_t a, uint64_t b)
{
    if (b == 0)
        return UINT64_MAX;
    return (int64_t)b == -1 ? -a : (uint64_t)((int64_t)a / (int64_t)b);
}

static inline uint64_t unsigned_quotient(uint64_t a, uint64_t b)
{
    return b ? a / b : UINT64_MAX;
}

static inline uint64_t remainder_of(uint64_t a, uint64_t b)
{
    return a - quotient(a, b) * b;
}

static inline uint64_t unsigned_remainder(uint64_t a, uint64_t b)
{
    return b ? a % b : a;
}

static inline enum step jump(struct hart *hart, const struct instruction *in, vaddr_t target)
{
    set_x(hart, in->rd, hart->pc + in->length);
    return go_to(hart, target);
}

static inline enum step branch(struct hart *hart, const struct instruction *in, bool taken)
{
    return taken ? go_to(hart, hart->pc + immediate(in)) : go_on(hart, in);
}

static inline enum step load(struct hart *hart, const struct instruction *in, unsigned size,
                             enum extension extension)
{
    uint64_t value;

    if (!hart->port.load(hart, address(hart, in), size, &value))
        return STEP_RAISED;
    return write_rd(hart, in, extension == SIGN_EXTENDED ? sign_extend(value, 8 * size) : value);
}

static inline enum step store(struct hart *hart, const struct instruction *in, unsigned size)
{
    if (!hart->port.store(hart, address(hart, in), size, hart->x[in->rs2]))
        return STEP_RAISED;
    return go_on(hart, in);
}

static inline enum step execute_other(struct hart *hart, const struct instruction *in)
{
    if (in->operation >= OP_FIRST_FLOAT)
        return execute_float(hart, in);
    if (in->operation >= OP_FIRST_SYSTEM)
        return execute_system(hart, in);
    if (in->operation >= OP_FIRST_ATOMIC)
        return execute_atomic(hart, in);
    return illegal(hart, in);
}

static inline enum step hart_execute(struct hart *hart, const struct instruction *in)
{
    const uint64_t rs1 = hart->x[in->rs1], rs2 = hart->x[in->rs2], imm = immediate(in);

    /* clang-format off */
    switch (in->operation) {
    case OP_LUI:    return write_rd(hart, in, imm);
    case OP_AUIPC:  return write_rd(hart, in, hart->pc + imm);
    case OP_JAL:    return jump(hart, in, hart->pc + imm);
    case OP_JALR:   return jump(hart, in, (rs1 + imm) & ~UINT64_C(1));

    case OP_BEQ:    return branch(hart, in, rs1 == rs2);
    case OP_BNE:    return branch(hart, in, rs1 != rs2);
    case OP_BLT:    return branch(hart, in, less(rs1, rs2));
    case OP_BGE:    return branch(hart, in, !less(rs1, rs2));
    case OP_BLTU:   return branch(hart, in, rs1 < rs2);
    case OP_BGEU:   return branch(hart, in, rs1 >= rs2);

    case OP_LB:     return load(hart, in, 1, SIGN_EXTENDED);
    case OP_LH:     return load(hart, in, 2, SIGN_EXTENDED);
    case OP_LW:     return load(hart, in, 4, SIGN_EXTENDED);
    case OP_LD:     return load(hart, in, 8, ZERO_EXTENDED);
    case OP_LBU:    return load(hart, in, 1, ZERO_EXTENDED);
    case OP_LHU:    return load(hart, in, 2, ZERO_EXTENDED);
    case OP_LWU:    return load(hart, in, 4, ZERO_EXTENDED);
    case OP_SB:     return store(hart, in, 1);
    case OP_SH:     return store(hart, in, 2);
    case OP_SW:     return store(hart, in, 4);
    case OP_SD:     return store(hart, in, 8);

    case OP_ADDI:   return write_rd(hart, in, rs1 + imm);
    case OP_SLTI:   return write_rd(hart, in, less(rs1, imm));
    case OP_SLTIU:  return write_rd(hart, in, rs1 < imm);
    case OP_XORI:   return write_rd(hart, in, rs1 ^ imm);
    case OP_ORI:    return write_rd(hart, in, rs1 | imm);
    case OP_ANDI:   return write_rd(hart, in, rs1 & imm);
    case OP_SLLI:   return write_rd(hart, in, rs1 << imm);
    case OP_SRLI:   return write_rd(hart, in, rs1 >> imm);
    case OP_SRAI:   return write_rd(hart, in, shift_arithmetic(rs1, imm));

    case OP_ADD:    return write_rd(hart, in, rs1 + rs2);
    case OP_SUB:    return write_rd(hart, in, rs1 - rs2);
    case OP_SLT:    return write_rd(hart, in, less(rs1, rs2));
    case OP_SLTU:   return write_rd(hart, in, rs1 < rs2);
    case OP_XOR:    return write_rd(hart, in, rs1 ^ rs2);
    case OP_OR:     return write_rd(hart, in, rs1 | rs2);
    case OP_AND:    return write_rd(hart, in, rs1 & rs2);
    case OP_SLL:    return write_rd(hart, in, rs1 << rs2 % 64);
    case OP_SRL:    return write_rd(hart, in, rs1 >> rs2 % 64);
    case OP_SRA:    return write_rd(hart, in, shift_arithmetic(rs1, rs2 % 64));

    case OP_ADDIW:  return write_rd(hart, in, word(rs1 + imm));
    case OP_SLLIW:  return write_rd(hart, in, word(rs1 << imm));
    case OP_SRLIW:  return write_rd(hart, in, word((uint32_t)rs1 >> imm));
    case OP_SRAIW:  return write_rd(hart, in, shift_arithmetic(word(rs1), imm));
    case OP_ADDW:   return write_rd(hart, in, word(rs1 + rs2));
    case OP_SUBW:   return write_rd(hart, in, word(rs1 - rs2));
    case OP_SLLW:   return write_rd(hart, in, word(rs1 << rs2 % 32));
    case OP_SRLW:   return write_rd(hart, in, word((uint32_t)rs1 >> rs2 % 32));
    case OP_SRAW:   return write_rd(hart, in, shift_arithmetic(word(rs1), rs2 % 32));

    /* Accesses are made in order, and every instruction is fetched afresh. */
    case OP_FENCE:
    case OP_FENCE_I: return go_on(hart, in);

    case OP_MUL:    return write_rd(hart, in, rs1 * rs2);
    case OP_MULH:   return write_rd(hart, in, high_half((__int128)(int64_t)rs1 * (int64_t)rs2));
    case OP_MULHSU: return write_rd(hart, in, high_half((__int128)(int64_t)rs1 * rs2));
    case OP_MULHU:  return write_rd(hart, in, high_half((__int128)((unsigned __int128)rs1 * rs2)));
    case OP_DIV:    return write_rd(hart, in, quotient(rs1, rs2));
    case OP_DIVU:   return write_rd(hart, in, unsigned_quotient(rs1, rs2));
    case OP_REM:    return write_rd(hart, in, remainder_of(rs1, rs2));
    case OP_REMU:   return write_rd(hart, in, unsigned_remainder(rs1, rs2));
    case OP_MULW:   return write_rd(hart, in, word(rs1 * rs2));
    case OP_DIVW:   return write_rd(hart, in, word(quotient(word(rs1), word(rs2))));
    case OP_DIVUW:  return write_rd(hart, in, word(unsigned_quotient((uint32_t)rs1, (uint32_t)rs2)));
    case OP_REMW:   return write_rd(hart, in, word(remainder_of(word(rs1), word(rs2))));
    case OP_REMUW:  return write_rd(hart, in, word(unsigned_remainder((uint32_t)rs1, (uint32_t)rs2)));

    default:        return execute_other(hart, in);
    }
    /* clang-format on */
}
