/* What the instructions of the F and D extensions mean. */
#include "model/cpu/ieee754.h"
#include "model/cpu/steps.h"

#define DYNAMIC_ROUNDING 7

/* A single in a register has ones above it. Anything else there counts as a NaN. */
#define BOX (UINT64_MAX << 32)

/* An instruction in hand. */
struct work {
    struct hart *hart;
    const struct instruction *in;
    struct arithmetic how;
};

static struct float_format format_of(unsigned size)
{
    return size == 8 ? BINARY64 : BINARY32;
}

static uint64_t read_f(const struct hart *hart, unsigned number, unsigned size)
{
    uint64_t bits = hart->f[number];

    if (size == 8)
        return bits;
    return (bits & BOX) == BOX ? bits & ~BOX : float_canonical_nan(BINARY32);
}

static void accrue_flags(struct work *work)
{
    if (work->how.flags) {
        work->hart->csr.fflags |= work->how.flags;
        work->hart->csr.mstatus |= MSTATUS_FS;
    }
}

static enum step to_f(struct work *work, uint64_t bits)
{
    accrue_flags(work);
    work->hart->f[work->in->rd] = work->in->size == 8 ? bits : BOX | bits;
    work->hart->csr.mstatus |= MSTATUS_FS;
    return go_on(work->hart, work->in);
}

static enum step to_x(struct work *work, uint64_t value)
{
    accrue_flags(work);
    return write_rd(work->hart, work->in, value);
}

static enum step load(struct work *work)
{
    struct hart *hart = work->hart;
    uint64_t bits;

    if (!hart->port.load(hart, address(hart, work->in), work->in->size, &bits))
        return STEP_RAISED;
    return to_f(work, bits);
}

static enum step store(struct hart *hart, const struct instruction *in)
{
    if (!hart->port.store(hart, address(hart, in), in->size, hart->f[in->rs2]))
        return STEP_RAISED;
    return go_on(hart, in);
}

/* In a conversion, rs2 says W, WU, L or LU. */
static struct integer_type integer_type_of(const struct instruction *in)
{
    return (struct integer_type){in->rs2 & 2 ? 64 : 32, !(in->rs2 & 1)};
}

static uint64_t to_integer(struct work *work, uint64_t a)
{
    struct integer_type type = integer_type_of(work->in);

    return sign_extend(float_to_integer(&work->how, a, type), type.bits);
}

static uint64_t from_integer(struct work *work, uint64_t value)
{
    struct integer_type type = integer_type_of(work->in);

    if (type.bits == 32)
        value = type.is_signed ? sign_extend(value, 32) : (uint32_t)value;
    return float_from_integer(&work->how, value, type.is_signed);
}

static uint64_t from_other_format(struct work *work)
{
    unsigned size = work->in->size == 8 ? 4 : 8;

    return float_from_float(&work->how, format_of(size), read_f(work->hart, work->in->rs1, size));
}

static enum step perform(struct work *work)
{
    struct hart *hart = work->hart;
    const struct instruction *in = work->in;
    struct arithmetic *how = &work->how;
    const uint64_t a = read_f(hart, in->rs1, in->size), b = read_f(hart, in->rs2, in->size),
                   c = read_f(hart, in->rs3, in->size), sign = float_sign_bit(how->format);

    /* clang-format off */
    switch (in->operation) {
    case OP_FLOAD:    return load(work);
    case OP_FSTORE:   return store(hart, in);

    case OP_FADD:     return to_f(work, float_add(how, a, b));
    case OP_FSUB:     return to_f(work, float_add(how, a, b ^ sign));
    case OP_FMUL:     return to_f(work, float_multiply(how, a, b));
    case OP_FDIV:     return to_f(work, float_divide(how, a, b));
    case OP_FSQRT:    return to_f(work, float_square_root(how, a));
    case OP_FMADD:    return to_f(work, float_multiply_add(how, a, b, c));
    case OP_FMSUB:    return to_f(work, float_multiply_add(how, a, b, c ^ sign));
    case OP_FNMSUB:   return to_f(work, float_multiply_add(how, a ^ sign, b, c));
    case OP_FNMADD:   return to_f(work, float_multiply_add(how, a ^ sign, b, c ^ sign));

    case OP_FSGNJ:    return to_f(work, (a & ~sign) | (b & sign));
    case OP_FSGNJN:   return to_f(work, (a & ~sign) | (~b & sign));
    case OP_FSGNJX:   return to_f(work, a ^ (b & sign));
    case OP_FMIN:     return to_f(work, float_minimum(how, a, b));
    case OP_FMAX:     return to_f(work, float_maximum(how, a, b));

    case OP_FEQ:      return to_x(work, float_equal(how, a, b));
    case OP_FLT:      return to_x(work, float_less(how, a, b));
    case OP_FLE:      return to_x(work, float_less_or_equal(how, a, b));
    case OP_FCLASS:   return to_x(work, float_class(how->format, a));

    case OP_FCVT_F_F: return to_f(work, from_other_format(work));
    case OP_FCVT_X_F: return to_x(work, to_integer(work, a));
    case OP_FCVT_F_X: return to_f(work, from_integer(work, hart->x[in->rs1]));
    case OP_FMV_X_F:  return to_x(work, sign_extend(hart->f[in->rs1], 8U * in->size));
    case OP_FMV_F_X:  return to_f(work, hart->x[in->rs1]);

    default:          return illegal(hart, in);
    }
    /* clang-format on */
}

enum step execute_float(struct hart *hart, const struct instruction *in)
{
    unsigned rounding = in->rounding == DYNAMIC_ROUNDING ? hart->csr.frm : in->rounding;

    if (!(hart->csr.mstatus & MSTATUS_FS) || rounding >= ROUNDING_COUNT)
        return illegal(hart, in);
    return perform(&(struct work){hart, in, {format_of(in->size), (enum rounding)rounding, 0}});
}
