/* The ways in which an instruction ends, for the files that give instructions their meaning. */
#pragma once

#include "model/cpu/hart.h"

enum step execute_atomic(struct hart *hart, const struct instruction *in);
enum step execute_system(struct hart *hart, const struct instruction *in);
enum step execute_float(struct hart *hart, const struct instruction *in);

static inline enum step go_to(struct hart *hart, vaddr_t target)
{
    hart->pc = target;
    hart->retired++;
    return STEP_PLAIN;
}

static inline enum step go_on(struct hart *hart, const struct instruction *in)
{
    return go_to(hart, hart->pc + in->length);
}

static inline void set_x(struct hart *hart, unsigned number, uint64_t value)
{
    hart->x[number] = value;
    hart->x[0] = 0;
}

static inline enum step write_rd(struct hart *hart, const struct instruction *in, uint64_t value)
{
    set_x(hart, in->rd, value);
    return go_on(hart, in);
}

static inline enum step illegal(struct hart *hart, const struct instruction *in)
{
    return hart_raise(hart, EXCEPTION_ILLEGAL_INSTRUCTION,
                      is_compressed(in->bits) ? (uint16_t)in->bits : in->bits);
}

static inline uint64_t immediate(const struct instruction *in)
{
    return (uint64_t)(int64_t)in->immediate;
}

/* The address of a load or store. */
static inline vaddr_t address(const struct hart *hart, const struct instruction *in)
{
    return hart->x[in->rs1] + immediate(in);
}
