/* What the instructions of the A extension mean. */
#include "model/cpu/steps.h"

/* Sign extension keeps the order of words, signed or not. */
uint64_t amo_result(const struct amo *amo, uint64_t old)
{
    uint64_t a = sign_extend(old, 8 * amo->size), b = sign_extend(amo->operand, 8 * amo->size);

    /* clang-format off */
    switch (amo->operation) {
    case OP_AMOADD:  return a + b;
    case OP_AMOXOR:  return a ^ b;
    case OP_AMOAND:  return a & b;
    case OP_AMOOR:   return a | b;
    case OP_AMOMIN:  return (int64_t)a < (int64_t)b ? a : b;
    case OP_AMOMAX:  return (int64_t)a > (int64_t)b ? a : b;
    case OP_AMOMINU: return min_u64(a, b);
    case OP_AMOMAXU: return max_u64(a, b);
    default:         return b;
    }
    /* clang-format on */
}

static enum step load_reserved(struct hart *hart, const struct instruction *in, vaddr_t va)
{
    uint64_t value;

    if (!hart->port.load(hart, va, in->size, &value))
        return STEP_RAISED;
    hart->reservation = va;
    return write_rd(hart, in, sign_extend(value, 8U * in->size));
}

/* One that fails asks nothing of the MMU, since a request would set D. */
static enum step store_conditional(struct hart *hart, const struct instruction *in, vaddr_t va)
{
    bool reserved = hart->reservation == va;

    hart->reservation = NO_RESERVATION;
    if (reserved && !hart->port.store(hart, va, in->size, hart->x[in->rs2]))
        return STEP_RAISED;
    return write_rd(hart, in, !reserved);
}

enum step execute_atomic(struct hart *hart, const struct instruction *in)
{
    struct amo amo = {in->operation, in->size, hart->x[in->rs2]};
    vaddr_t va = hart->x[in->rs1];
    uint64_t old;

    if (va % in->size != 0)
        return hart_raise(
            hart, in->operation == OP_LR ? EXCEPTION_LOAD_MISALIGNED : EXCEPTION_STORE_MISALIGNED,
            va);
    if (in->operation == OP_LR)
        return load_reserved(hart, in, va);
    if (in->operation == OP_SC)
        return store_conditional(hart, in, va);
    if (!hart->port.modify(hart, va, &amo, &old))
        return STEP_RAISED;
    return write_rd(hart, in, sign_extend(old, 8U * in->size));
}
