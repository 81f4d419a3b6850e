/* From an instruction's bits to its operation and operands. What they mean is in execute.h. */
#pragma once

#include "model/types.h"

/* A floating-point or atomic operation serves both of its sizes. */
/* clang-format off */
enum operation {
    OP_ILLEGAL,
    /* I */
    OP_LUI, OP_AUIPC, OP_JAL, OP_JALR, OP_BEQ, OP_BNE, OP_BLT, OP_BGE, OP_BLTU, OP_BGEU,
    OP_LB, OP_LH, OP_LW, OP_LD, OP_LBU, OP_LHU, OP_LWU, OP_SB, OP_SH, OP_SW, OP_SD,
    OP_ADDI, OP_SLTI, OP_SLTIU, OP_XORI, OP_ORI, OP_ANDI, OP_SLLI, OP_SRLI, OP_SRAI,
    OP_ADD, OP_SUB, OP_SLL, OP_SLT, OP_SLTU, OP_XOR, OP_SRL, OP_SRA, OP_OR, OP_AND,
    OP_ADDIW, OP_SLLIW, OP_SRLIW, OP_SRAIW, OP_ADDW, OP_SUBW, OP_SLLW, OP_SRLW, OP_SRAW,
    OP_FENCE, OP_FENCE_I,
    /* M */
    OP_MUL, OP_MULH, OP_MULHSU, OP_MULHU, OP_DIV, OP_DIVU, OP_REM, OP_REMU,
    OP_MULW, OP_DIVW, OP_DIVUW, OP_REMW, OP_REMUW,
    /* A */
    OP_LR, OP_SC, OP_AMOSWAP, OP_AMOADD, OP_AMOXOR, OP_AMOAND, OP_AMOOR,
    OP_AMOMIN, OP_AMOMAX, OP_AMOMINU, OP_AMOMAXU,
    /* Zicsr, and the privileged instructions */
    OP_CSRRW, OP_CSRRS, OP_CSRRC, OP_CSRRWI, OP_CSRRSI, OP_CSRRCI,
    OP_ECALL, OP_EBREAK, OP_MRET, OP_SRET, OP_WFI, OP_SFENCE_VMA,
    /* F and D */
    OP_FLOAD, OP_FSTORE, OP_FMADD, OP_FMSUB, OP_FNMSUB, OP_FNMADD,
    OP_FADD, OP_FSUB, OP_FMUL, OP_FDIV, OP_FSQRT, OP_FSGNJ, OP_FSGNJN, OP_FSGNJX, OP_FMIN, OP_FMAX,
    OP_FEQ, OP_FLT, OP_FLE, OP_FCLASS,
    OP_FCVT_F_F, OP_FCVT_X_F, OP_FCVT_F_X, OP_FMV_X_F, OP_FMV_F_X, /* to, then from */

    OP_FIRST_ATOMIC = OP_LR, OP_FIRST_SYSTEM = OP_CSRRW, OP_FIRST_FLOAT = OP_FLOAD
};
/* clang-format on */

/* All zeros is what the bits 0 decode to. */
struct instruction {
    uint32_t bits;     /* if it is compressed, the upper half means nothing */
    int32_t immediate; /* or the number of a CSR */
    uint8_t operation;
    uint8_t length; /* in bytes */
    uint8_t rd, rs1, rs2, rs3;
    uint8_t size;     /* of a floating-point or atomic operand: 4 or 8 bytes */
    uint8_t rounding; /* the rm field; 0 where there is none */
};

static inline bool is_compressed(uint32_t bits)
{
    return (bits & 3) != 3;
}

struct instruction decode(uint32_t bits);
/* The instruction that a compressed one stands for. */
struct instruction decode_compressed(uint32_t bits);

/* bits[high:low] */
static inline uint32_t field(uint32_t bits, unsigned high, unsigned low)
{
    return bits >> low & ((2U << (high - low)) - 1);
}

/* Copies bit `width` - 1 into all above it. */
static inline uint64_t sign_extend(uint64_t value, unsigned width)
{
    return (uint64_t)((int64_t)(value << (64 - width)) >> (64 - width));
}
