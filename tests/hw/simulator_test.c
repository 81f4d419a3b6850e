#include "model/hw/simulator.h"

#include <criterion/criterion.h>

/* out = in + 1, or with a clock, out <= in. */
struct stage {
    struct module module;
    struct signal *in, out;
    unsigned evaluations;
};

static void add_one(struct module *module)
{
    struct stage *self = (struct stage *)module;

    self->evaluations++;
    set(&self->out, get(self->in) + 1);
}

static void nothing(struct module *module)
{
    (void)module;
}

static void copy(struct module *module)
{
    struct stage *self = (struct stage *)module;

    set(&self->out, get(self->in));
}

static const struct module_type adder = {sizeof(struct stage), add_one, NULL};
static const struct module_type flip_flop = {sizeof(struct stage), nothing, copy};

static struct stage *add_stage(struct signal_kernel *kernel, struct module_type type)
{
    struct stage *self = kernel_add_top(kernel, "stage", type);

    module_add_signal(&self->module, &self->out, OUTPUT, "out", 8);
    return self;
}

static void connect(const struct stage *from, struct stage *to)
{
    to->in = (struct signal *)&from->out;
    module_bind(&to->module, to->in, INPUT, NULL);
}

Test(hw_simulator, registers_in_a_ring_swap_because_each_reads_the_old_values)
{
    struct signal_kernel kernel = {0};
    struct stage *a = add_stage(&kernel, flip_flop), *b = add_stage(&kernel, flip_flop);

    connect(a, b);
    connect(b, a);
    set(&a->out, 7);
    cr_assert_eq(get(&a->out), 0);
    kernel_settle(&kernel);
    kernel_tick(&kernel);
    cr_assert(get(&a->out) == 0 && get(&b->out) == 7);
    kernel_clear(&kernel);
}

Test(hw_simulator, logic_settles_in_any_order_and_runs_only_when_an_input_changes)
{
    struct signal_kernel kernel = {0};
    struct stage *last = add_stage(&kernel, adder), *first = add_stage(&kernel, adder);
    struct stage *source = add_stage(&kernel, flip_flop);

    connect(source, source);
    connect(source, first);
    connect(first, last);
    set(&source->out, 40);
    kernel_settle(&kernel);
    cr_assert_eq(get(&last->out), 42);

    first->evaluations = 0;
    set(&source->out, 1);
    set(&source->out, 40);
    kernel_settle(&kernel);
    kernel_tick(&kernel);
    cr_assert_eq(first->evaluations, 0);
    kernel_clear(&kernel);
}
