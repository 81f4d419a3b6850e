/* The 16-bit encodings of the C extension. Each stands for one 32-bit instruction. */
#include "model/cpu/decode.h"

enum { ZERO = 0, RA = 1, SP = 2 };

static const struct instruction reserved = {.operation = OP_ILLEGAL};

static struct instruction as(enum operation operation, unsigned rd, unsigned rs1, unsigned rs2,
                             uint64_t immediate)
{
    return (struct instruction){.immediate = (int32_t)immediate,
                                .operation = (uint8_t)operation,
                                .length = 2,
                                .rd = (uint8_t)rd,
                                .rs1 = (uint8_t)rs1,
                                .rs2 = (uint8_t)rs2,
                                .size = 8};
}

/* A three-bit field names one of x8 to x15. */
static unsigned short_register(uint32_t bits, unsigned low)
{
    return 8 + field(bits, low + 2, low);
}

static struct instruction quadrant_0(uint32_t c)
{
    unsigned base = short_register(c, 7), data = short_register(c, 2);
    uint32_t word = field(c, 12, 10) << 3 | field(c, 6, 6) << 2 | field(c, 5, 5) << 6;
    uint32_t doubleword = field(c, 12, 10) << 3 | field(c, 6, 5) << 6;
    uint32_t frame =
        field(c, 12, 11) << 4 | field(c, 10, 7) << 6 | field(c, 6, 6) << 2 | field(c, 5, 5) << 3;

    switch (field(c, 15, 13)) {
    case 0:
        return frame ? as(OP_ADDI, data, SP, 0, frame) : reserved;
    case 1:
        return as(OP_FLOAD, data, base, 0, doubleword);
    case 2:
        return as(OP_LW, data, base, 0, word);
    case 3:
        return as(OP_LD, data, base, 0, doubleword);
    case 5:
        return as(OP_FSTORE, 0, base, data, doubleword);
    case 6:
        return as(OP_SW, 0, base, data, word);
    case 7:
        return as(OP_SD, 0, base, data, doubleword);
    default:
        return reserved;
    }
}

static uint32_t six_bits(uint32_t c)
{
    return field(c, 12, 12) << 5 | field(c, 6, 2);
}

static struct instruction arithmetic(uint32_t c)
{
    static const enum operation on_registers[] = {OP_SUB, OP_XOR, OP_OR, OP_AND, OP_SUBW, OP_ADDW};
    unsigned rd = short_register(c, 7), which = field(c, 12, 12) << 2 | field(c, 6, 5);

    switch (field(c, 11, 10)) {
    case 0:
        return as(OP_SRLI, rd, rd, 0, six_bits(c));
    case 1:
        return as(OP_SRAI, rd, rd, 0, six_bits(c));
    case 2:
        return as(OP_ANDI, rd, rd, 0, sign_extend(six_bits(c), 6));
    default:
        if (which >= COUNT_OF(on_registers))
            return reserved;
        return as(on_registers[which], rd, rd, short_register(c, 2), 0);
    }
}

static struct instruction quadrant_1(uint32_t c)
{
    unsigned rd = field(c, 11, 7);
    uint64_t small = sign_extend(six_bits(c), 6);
    uint32_t frame = field(c, 12, 12) << 9 | field(c, 6, 6) << 4 | field(c, 5, 5) << 6 |
                     field(c, 4, 3) << 7 | field(c, 2, 2) << 5;
    uint32_t jump = field(c, 12, 12) << 11 | field(c, 11, 11) << 4 | field(c, 10, 9) << 8 |
                    field(c, 8, 8) << 10 | field(c, 7, 7) << 6 | field(c, 6, 6) << 7 |
                    field(c, 5, 3) << 1 | field(c, 2, 2) << 5;
    uint32_t branch = field(c, 12, 12) << 8 | field(c, 11, 10) << 3 | field(c, 6, 5) << 6 |
                      field(c, 4, 3) << 1 | field(c, 2, 2) << 5;

    switch (field(c, 15, 13)) {
    case 0:
        return as(OP_ADDI, rd, rd, 0, small);
    case 1:
        return rd ? as(OP_ADDIW, rd, rd, 0, small) : reserved;
    case 2:
        return as(OP_ADDI, rd, ZERO, 0, small);
    case 3:
        if (!small)
            return reserved;
        return rd == SP ? as(OP_ADDI, SP, SP, 0, sign_extend(frame, 10))
                        : as(OP_LUI, rd, 0, 0, small << 12);
    case 4:
        return arithmetic(c);
    case 5:
        return as(OP_JAL, ZERO, 0, 0, sign_extend(jump, 12));
    case 6:
        return as(OP_BEQ, 0, short_register(c, 7), ZERO, sign_extend(branch, 9));
    default:
        return as(OP_BNE, 0, short_register(c, 7), ZERO, sign_extend(branch, 9));
    }
}

static struct instruction jump_or_add(uint32_t c)
{
    unsigned rd = field(c, 11, 7), rs2 = field(c, 6, 2);
    bool second_form = field(c, 12, 12);

    if (rs2)
        return as(OP_ADD, rd, second_form ? rd : ZERO, rs2, 0);
    if (rd)
        return as(OP_JALR, second_form ? RA : ZERO, rd, 0, 0);
    return second_form ? as(OP_EBREAK, 0, 0, 0, 0) : reserved;
}

static struct instruction quadrant_2(uint32_t c)
{
    unsigned rd = field(c, 11, 7), rs2 = field(c, 6, 2);
    uint32_t load_word = field(c, 12, 12) << 5 | field(c, 6, 4) << 2 | field(c, 3, 2) << 6;
    uint32_t load_doubleword = field(c, 12, 12) << 5 | field(c, 6, 5) << 3 | field(c, 4, 2) << 6;
    uint32_t store_word = field(c, 12, 9) << 2 | field(c, 8, 7) << 6;
    uint32_t store_doubleword = field(c, 12, 10) << 3 | field(c, 9, 7) << 6;

    switch (field(c, 15, 13)) {
    case 0:
        return as(OP_SLLI, rd, rd, 0, six_bits(c));
    case 1:
        return as(OP_FLOAD, rd, SP, 0, load_doubleword);
    case 2:
        return rd ? as(OP_LW, rd, SP, 0, load_word) : reserved;
    case 3:
        return rd ? as(OP_LD, rd, SP, 0, load_doubleword) : reserved;
    case 4:
        return jump_or_add(c);
    case 5:
        return as(OP_FSTORE, 0, SP, rs2, store_doubleword);
    case 6:
        return as(OP_SW, 0, SP, rs2, store_word);
    default:
        return as(OP_SD, 0, SP, rs2, store_doubleword);
    }
}

struct instruction decode_compressed(uint32_t bits)
{
    static struct instruction (*const quadrants[])(uint32_t) = {quadrant_0, quadrant_1, quadrant_2};
    struct instruction instruction = quadrants[bits & 3](bits);

    instruction.bits = bits;
    return instruction;
}
