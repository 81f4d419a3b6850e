/* The 32-bit encodings, as in the manual's instruction listings. */
#include "model/cpu/decode.h"

enum opcode {
    LOAD = 0x03,
    LOAD_FP = 0x07,
    MISC_MEM = 0x0f,
    OP_IMM = 0x13,
    AUIPC = 0x17,
    OP_IMM_32 = 0x1b,
    STORE = 0x23,
    STORE_FP = 0x27,
    AMO = 0x2f,
    OP = 0x33,
    LUI = 0x37,
    OP_32 = 0x3b,
    MADD = 0x43,
    MSUB = 0x47,
    NMSUB = 0x4b,
    NMADD = 0x4f,
    OP_FP = 0x53,
    BRANCH = 0x63,
    JALR = 0x67,
    JAL = 0x6f,
    SYSTEM = 0x73,
};

/* Where the immediate is or, in the last two, that there is a floating-point format instead. */
enum format { R_TYPE, I_TYPE, S_TYPE, B_TYPE, U_TYPE, J_TYPE, SHIFT, CSR, FLOAT, ROUNDED };

/* An encoding is a set of fields with fixed values: a mask, and above it the values. */
#define FIXED(high, low, value)                                                                    \
    (((UINT64_C(2) << (high)) - (UINT64_C(1) << (low))) | (uint64_t)(value) << (low) << 32)
#define OPCODE(value) FIXED(6, 0, value)
#define RD(value)     FIXED(11, 7, value)
#define FUNCT3(value) FIXED(14, 12, value)
#define RS2(value)    FIXED(24, 20, value)
#define FUNCT7(value) FIXED(31, 25, value)
#define FUNCT6(value) FIXED(31, 26, value)
#define FUNCT5(value) FIXED(31, 27, value)
#define WHOLE(value)  FIXED(31, 0, value)

#define WORD_OR_DOUBLE FIXED(14, 13, 1) /* funct3 is 2 or 3 */
#define S_OR_D         FIXED(26, 26, 0) /* fmt is 0 or 1 */
#define ATOMIC(funct5) (OPCODE(AMO) | WORD_OR_DOUBLE | FUNCT5(funct5))
#define FP(funct5)     (OPCODE(OP_FP) | S_OR_D | FUNCT5(funct5))

static const struct encoding {
    enum operation operation;
    enum format format;
    uint64_t fixed;
} encodings[] = {
    {OP_LUI, U_TYPE, OPCODE(LUI)},
    {OP_AUIPC, U_TYPE, OPCODE(AUIPC)},
    {OP_JAL, J_TYPE, OPCODE(JAL)},
    {OP_JALR, I_TYPE, OPCODE(JALR) | FUNCT3(0)},
    {OP_BEQ, B_TYPE, OPCODE(BRANCH) | FUNCT3(0)},
    {OP_BNE, B_TYPE, OPCODE(BRANCH) | FUNCT3(1)},
    {OP_BLT, B_TYPE, OPCODE(BRANCH) | FUNCT3(4)},
    {OP_BGE, B_TYPE, OPCODE(BRANCH) | FUNCT3(5)},
    {OP_BLTU, B_TYPE, OPCODE(BRANCH) | FUNCT3(6)},
    {OP_BGEU, B_TYPE, OPCODE(BRANCH) | FUNCT3(7)},
    {OP_LB, I_TYPE, OPCODE(LOAD) | FUNCT3(0)},
    {OP_LH, I_TYPE, OPCODE(LOAD) | FUNCT3(1)},
    {OP_LW, I_TYPE, OPCODE(LOAD) | FUNCT3(2)},
    {OP_LD, I_TYPE, OPCODE(LOAD) | FUNCT3(3)},
    {OP_LBU, I_TYPE, OPCODE(LOAD) | FUNCT3(4)},
    {OP_LHU, I_TYPE, OPCODE(LOAD) | FUNCT3(5)},
    {OP_LWU, I_TYPE, OPCODE(LOAD) | FUNCT3(6)},
    {OP_SB, S_TYPE, OPCODE(STORE) | FUNCT3(0)},
    {OP_SH, S_TYPE, OPCODE(STORE) | FUNCT3(1)},
    {OP_SW, S_TYPE, OPCODE(STORE) | FUNCT3(2)},
    {OP_SD, S_TYPE, OPCODE(STORE) | FUNCT3(3)},
    {OP_ADDI, I_TYPE, OPCODE(OP_IMM) | FUNCT3(0)},
    {OP_SLTI, I_TYPE, OPCODE(OP_IMM) | FUNCT3(2)},
    {OP_SLTIU, I_TYPE, OPCODE(OP_IMM) | FUNCT3(3)},
    {OP_XORI, I_TYPE, OPCODE(OP_IMM) | FUNCT3(4)},
    {OP_ORI, I_TYPE, OPCODE(OP_IMM) | FUNCT3(6)},
    {OP_ANDI, I_TYPE, OPCODE(OP_IMM) | FUNCT3(7)},
    {OP_SLLI, SHIFT, OPCODE(OP_IMM) | FUNCT3(1) | FUNCT6(0x00)},
    {OP_SRLI, SHIFT, OPCODE(OP_IMM) | FUNCT3(5) | FUNCT6(0x00)},
    {OP_SRAI, SHIFT, OPCODE(OP_IMM) | FUNCT3(5) | FUNCT6(0x10)},
    {OP_ADD, R_TYPE, OPCODE(OP) | FUNCT3(0) | FUNCT7(0x00)},
    {OP_SUB, R_TYPE, OPCODE(OP) | FUNCT3(0) | FUNCT7(0x20)},
    {OP_SLL, R_TYPE, OPCODE(OP) | FUNCT3(1) | FUNCT7(0x00)},
    {OP_SLT, R_TYPE, OPCODE(OP) | FUNCT3(2) | FUNCT7(0x00)},
    {OP_SLTU, R_TYPE, OPCODE(OP) | FUNCT3(3) | FUNCT7(0x00)},
    {OP_XOR, R_TYPE, OPCODE(OP) | FUNCT3(4) | FUNCT7(0x00)},
    {OP_SRL, R_TYPE, OPCODE(OP) | FUNCT3(5) | FUNCT7(0x00)},
    {OP_SRA, R_TYPE, OPCODE(OP) | FUNCT3(5) | FUNCT7(0x20)},
    {OP_OR, R_TYPE, OPCODE(OP) | FUNCT3(6) | FUNCT7(0x00)},
    {OP_AND, R_TYPE, OPCODE(OP) | FUNCT3(7) | FUNCT7(0x00)},
    {OP_ADDIW, I_TYPE, OPCODE(OP_IMM_32) | FUNCT3(0)},
    {OP_SLLIW, SHIFT, OPCODE(OP_IMM_32) | FUNCT3(1) | FUNCT7(0x00)},
    {OP_SRLIW, SHIFT, OPCODE(OP_IMM_32) | FUNCT3(5) | FUNCT7(0x00)},
    {OP_SRAIW, SHIFT, OPCODE(OP_IMM_32) | FUNCT3(5) | FUNCT7(0x20)},
    {OP_ADDW, R_TYPE, OPCODE(OP_32) | FUNCT3(0) | FUNCT7(0x00)},
    {OP_SUBW, R_TYPE, OPCODE(OP_32) | FUNCT3(0) | FUNCT7(0x20)},
    {OP_SLLW, R_TYPE, OPCODE(OP_32) | FUNCT3(1) | FUNCT7(0x00)},
    {OP_SRLW, R_TYPE, OPCODE(OP_32) | FUNCT3(5) | FUNCT7(0x00)},
    {OP_SRAW, R_TYPE, OPCODE(OP_32) | FUNCT3(5) | FUNCT7(0x20)},
    {OP_FENCE, I_TYPE, OPCODE(MISC_MEM) | FUNCT3(0)},
    {OP_FENCE_I, I_TYPE, OPCODE(MISC_MEM) | FUNCT3(1)},

    {OP_MUL, R_TYPE, OPCODE(OP) | FUNCT3(0) | FUNCT7(0x01)},
    {OP_MULH, R_TYPE, OPCODE(OP) | FUNCT3(1) | FUNCT7(0x01)},
    {OP_MULHSU, R_TYPE, OPCODE(OP) | FUNCT3(2) | FUNCT7(0x01)},
    {OP_MULHU, R_TYPE, OPCODE(OP) | FUNCT3(3) | FUNCT7(0x01)},
    {OP_DIV, R_TYPE, OPCODE(OP) | FUNCT3(4) | FUNCT7(0x01)},
    {OP_DIVU, R_TYPE, OPCODE(OP) | FUNCT3(5) | FUNCT7(0x01)},
    {OP_REM, R_TYPE, OPCODE(OP) | FUNCT3(6) | FUNCT7(0x01)},
    {OP_REMU, R_TYPE, OPCODE(OP) | FUNCT3(7) | FUNCT7(0x01)},
    {OP_MULW, R_TYPE, OPCODE(OP_32) | FUNCT3(0) | FUNCT7(0x01)},
    {OP_DIVW, R_TYPE, OPCODE(OP_32) | FUNCT3(4) | FUNCT7(0x01)},
    {OP_DIVUW, R_TYPE, OPCODE(OP_32) | FUNCT3(5) | FUNCT7(0x01)},
    {OP_REMW, R_TYPE, OPCODE(OP_32) | FUNCT3(6) | FUNCT7(0x01)},
    {OP_REMUW, R_TYPE, OPCODE(OP_32) | FUNCT3(7) | FUNCT7(0x01)},

    {OP_LR, R_TYPE, ATOMIC(0x02) | RS2(0)},
    {OP_SC, R_TYPE, ATOMIC(0x03)},
    {OP_AMOSWAP, R_TYPE, ATOMIC(0x01)},
    {OP_AMOADD, R_TYPE, ATOMIC(0x00)},
    {OP_AMOXOR, R_TYPE, ATOMIC(0x04)},
    {OP_AMOAND, R_TYPE, ATOMIC(0x0c)},
    {OP_AMOOR, R_TYPE, ATOMIC(0x08)},
    {OP_AMOMIN, R_TYPE, ATOMIC(0x10)},
    {OP_AMOMAX, R_TYPE, ATOMIC(0x14)},
    {OP_AMOMINU, R_TYPE, ATOMIC(0x18)},
    {OP_AMOMAXU, R_TYPE, ATOMIC(0x1c)},

    {OP_CSRRW, CSR, OPCODE(SYSTEM) | FUNCT3(1)},
    {OP_CSRRS, CSR, OPCODE(SYSTEM) | FUNCT3(2)},
    {OP_CSRRC, CSR, OPCODE(SYSTEM) | FUNCT3(3)},
    {OP_CSRRWI, CSR, OPCODE(SYSTEM) | FUNCT3(5)},
    {OP_CSRRSI, CSR, OPCODE(SYSTEM) | FUNCT3(6)},
    {OP_CSRRCI, CSR, OPCODE(SYSTEM) | FUNCT3(7)},
    {OP_ECALL, R_TYPE, WHOLE(0x00000073)},
    {OP_EBREAK, R_TYPE, WHOLE(0x00100073)},
    {OP_SRET, R_TYPE, WHOLE(0x10200073)},
    {OP_MRET, R_TYPE, WHOLE(0x30200073)},
    {OP_WFI, R_TYPE, WHOLE(0x10500073)},
    {OP_SFENCE_VMA, R_TYPE, OPCODE(SYSTEM) | RD(0) | FUNCT3(0) | FUNCT7(0x09)},

    {OP_FLOAD, I_TYPE, OPCODE(LOAD_FP) | WORD_OR_DOUBLE},
    {OP_FSTORE, S_TYPE, OPCODE(STORE_FP) | WORD_OR_DOUBLE},
    {OP_FMADD, ROUNDED, OPCODE(MADD) | S_OR_D},
    {OP_FMSUB, ROUNDED, OPCODE(MSUB) | S_OR_D},
    {OP_FNMSUB, ROUNDED, OPCODE(NMSUB) | S_OR_D},
    {OP_FNMADD, ROUNDED, OPCODE(NMADD) | S_OR_D},
    {OP_FADD, ROUNDED, FP(0x00)},
    {OP_FSUB, ROUNDED, FP(0x01)},
    {OP_FMUL, ROUNDED, FP(0x02)},
    {OP_FDIV, ROUNDED, FP(0x03)},
    {OP_FSQRT, ROUNDED, FP(0x0b) | RS2(0)},
    {OP_FSGNJ, FLOAT, FP(0x04) | FUNCT3(0)},
    {OP_FSGNJN, FLOAT, FP(0x04) | FUNCT3(1)},
    {OP_FSGNJX, FLOAT, FP(0x04) | FUNCT3(2)},
    {OP_FMIN, FLOAT, FP(0x05) | FUNCT3(0)},
    {OP_FMAX, FLOAT, FP(0x05) | FUNCT3(1)},
    {OP_FEQ, FLOAT, FP(0x14) | FUNCT3(2)},
    {OP_FLT, FLOAT, FP(0x14) | FUNCT3(1)},
    {OP_FLE, FLOAT, FP(0x14) | FUNCT3(0)},
    {OP_FCLASS, FLOAT, FP(0x1c) | FUNCT3(1) | RS2(0)},
    {OP_FCVT_F_F, ROUNDED, OPCODE(OP_FP) | FUNCT7(0x20) | RS2(1)},
    {OP_FCVT_F_F, ROUNDED, OPCODE(OP_FP) | FUNCT7(0x21) | RS2(0)},
    {OP_FCVT_X_F, ROUNDED, FP(0x18) | FIXED(24, 22, 0)}, /* rs2 is W, WU, L or LU */
    {OP_FCVT_F_X, ROUNDED, FP(0x1a) | FIXED(24, 22, 0)},
    {OP_FMV_X_F, FLOAT, FP(0x1c) | FUNCT3(0) | RS2(0)},
    {OP_FMV_F_X, FLOAT, FP(0x1e) | FUNCT3(0) | RS2(0)},
};

static uint64_t immediate_of(uint32_t bits, enum format format)
{
    switch (format) {
    case I_TYPE:
        return sign_extend(field(bits, 31, 20), 12);
    case S_TYPE:
        return sign_extend(field(bits, 31, 25) << 5 | field(bits, 11, 7), 12);
    case B_TYPE:
        return sign_extend(field(bits, 31, 31) << 12 | field(bits, 7, 7) << 11 |
                               field(bits, 30, 25) << 5 | field(bits, 11, 8) << 1,
                           13);
    case U_TYPE:
        return field(bits, 31, 12) << 12;
    case J_TYPE:
        return sign_extend(field(bits, 31, 31) << 20 | field(bits, 19, 12) << 12 |
                               field(bits, 20, 20) << 11 | field(bits, 30, 21) << 1,
                           21);
    case SHIFT:
        return field(bits, 25, 20);
    case CSR:
        return field(bits, 31, 20);
    default:
        return 0;
    }
}

static struct instruction with_operands(uint32_t bits, const struct encoding *encoding)
{
    bool has_fmt = encoding->format == FLOAT || encoding->format == ROUNDED;
    bool is_double = has_fmt ? field(bits, 25, 25) : field(bits, 12, 12);

    return (struct instruction){
        .bits = bits,
        .immediate = (int32_t)immediate_of(bits, encoding->format),
        .operation = (uint8_t)encoding->operation,
        .length = 4,
        .rd = (uint8_t)field(bits, 11, 7),
        .rs1 = (uint8_t)field(bits, 19, 15),
        .rs2 = (uint8_t)field(bits, 24, 20),
        .rs3 = (uint8_t)field(bits, 31, 27),
        .size = is_double ? 8 : 4,
        .rounding = (uint8_t)(encoding->format == ROUNDED ? field(bits, 14, 12) : 0),
    };
}

struct instruction decode(uint32_t bits)
{
    if (is_compressed(bits))
        return decode_compressed(bits);
    for (const struct encoding *each = encodings; each < encodings + COUNT_OF(encodings); each++) {
        if ((bits & (uint32_t)each->fixed) == each->fixed >> 32)
            return with_operands(bits, each);
    }
    return (struct instruction){.bits = bits, .operation = OP_ILLEGAL};
}
