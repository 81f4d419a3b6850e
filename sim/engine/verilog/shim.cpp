/* Joins one Verilated configuration to C. It is compiled on first use, not by make, with the
 * parameters as macros and with model.cpp, which includes all that Verilator wrote.
 *
 * With UNDOCUMENTED it gains speed from parts of Verilator that any version may change. Where that
 * does not compile, it is compiled again without, and then uses only the manual's interfaces. */
#include "sim/engine/verilog/runtime.h"

#include "sim/engine/verilog/shim.h"

#ifdef FOREIGN
/* A Verilog loop whose counter is too narrow to reach its bound never ends. */
static thread_local unsigned long turns;

static bool count_turn()
{
    if (++turns > 20000000)
        throw std::runtime_error("the MMU hangs: a loop in the Verilog never ends; "
                                 "is its counter wide enough to reach its bound?");
    return true;
}
/* clang-format off */
#define while(...) while ((__VA_ARGS__) && count_turn())
/* clang-format on */
#endif
#include "model.cpp"
#undef while

#ifdef COVERAGE
#include <verilated_cov.cpp>
#endif

#if defined PUBLIC || defined STORES
#include "sim/engine/verilog/signals.h"
#endif

struct instance {
    struct Context : VerilatedContext {
        Context()
        {
            threads(1);
        }
    } context;
    Vmmu mmu{&context, ""};
    std::string complaint;
#if defined PUBLIC || defined STORES
    Signals signals;
#endif
};

/* The model's own ports are references to those of its root. */
#ifdef UNDOCUMENTED
#define PORTS(self) (*(self)->mmu.rootp)
#else
#define PORTS(self) ((self)->mmu)
#endif

/* A short cut is taken only if this Verilator has the names that it uses. */
#define DETECT(name, use)                                                                          \
    template <class Root, class = void> constexpr bool name = false;                               \
    template <class Root> constexpr bool name<Root, std::void_t<decltype(use)>> = true;
#define ROOT std::declval<Root *>()

DETECT(has_whole_eval, Vmmu___024root___eval(ROOT))
DETECT(has_eval_by_region, !Vmmu___024root___eval_ico(ROOT, true) &&
                               !Vmmu___024root___eval_act(ROOT) && !Vmmu___024root___eval_nba(ROOT))
DETECT(has_old_last_clock, ROOT->__Vtrigrprev__TOP__clk_i)
DETECT(has_last_clock, ROOT->__Vtrigprevexpr___TOP__clk_i__0)
DETECT(has_second_last_clock, ROOT->__Vtrigprevexpr___TOP__clk_i__1)

/* For our own Verilog, which always settles, eval() only adds support for threads and delays. */
template <class Root> static void eval(instance *self, Root &root)
{
    if constexpr (has_whole_eval<Root>) {
        Vmmu___024root___eval(&root);
    } else if constexpr (has_eval_by_region<Root>) {
        for (bool first = true; Vmmu___024root___eval_ico(&root, first);)
            first = false;
        while (Vmmu___024root___eval_act(&root) || Vmmu___024root___eval_nba(&root))
            continue;
    } else {
        self->mmu.eval();
    }
}

static instance *create()
{
    instance *self = new instance;

#ifndef FOREIGN
    self->mmu.eval(); /* the first one initializes the model */
#endif
    return self;
}

static void destroy(instance *self, const char *coverage)
{
    Verilated::threadContextp(&self->context);
#ifdef COVERAGE
    self->context.coveragep()->write(coverage);
#endif
    delete self;
}

static bool evaluate(instance *self)
{
    try {
#ifdef FOREIGN
        turns = 0;
        Verilated::threadContextp(&self->context);
        self->mmu.eval();
#else
        eval(self, PORTS(self));
#endif
#if defined PUBLIC || defined STORES
        self->signals.refresh();
#endif
    } catch (const std::runtime_error &problem) {
        self->complaint = problem.what();
        return false;
    }
    return true;
}

#define DRIVE(pin, ...) root.pin = pins->pin;
#define READ(pin, ...)  pins->pin = root.pin;

/* With the model inlined here, the compiler sees the clock and drops most of the scheduling. */
#ifdef PUBLIC
#define FAST
#else
#define FAST __attribute__((flatten))
#endif

static void drive(instance *self, const mmu_pins *__restrict pins)
{
    auto &root = PORTS(self);

    MMU_INPUTS(DRIVE)
#ifndef FOREIGN
    if (pins->data_resp_valid_i) /* ours looks at the line at no other time */
#endif
        memcpy(&root.data_resp_line_i, pins->data_resp_line_i, CACHE_LINE_BYTES);
}

FAST static bool settle(instance *self, mmu_pins *__restrict pins)
{
    auto &root = PORTS(self);

    drive(self, pins);
    root.clk_i = 0;

    bool sound = evaluate(self);

#ifdef FOREIGN
    MMU_OUTPUTS(READ)
#else
    /* No other output of ours changes between edges. */
    READ(req_ready_o)
    READ(cmd_ready_o)
#endif
    return sound;
}

FAST static bool tick(instance *self, mmu_pins *__restrict pins)
{
    auto &root = PORTS(self);

    root.clk_i = 1;

    bool sound = evaluate(self);

    MMU_OUTPUTS(READ)
    return sound;
}

/* Nothing happens on the falling edge, so it is enough that Verilator believes it has seen one. */
template <class Root> static bool lower_clock(instance *self, Root &root)
{
    if constexpr (has_old_last_clock<Root>) {
        root.__Vtrigrprev__TOP__clk_i = 0;
    } else if constexpr (has_last_clock<Root> && !has_second_last_clock<Root>) {
        root.__Vtrigprevexpr___TOP__clk_i__0 = 0;
    } else {
        root.clk_i = 0;
        return evaluate(self);
    }
    return true;
}

static bool cycle(instance *self, mmu_pins *__restrict pins)
{
    auto &root = PORTS(self);

    DRIVE(req_valid_i)
    DRIVE(req_va_i)
    DRIVE(req_op_i)
    DRIVE(req_data_i)
    return lower_clock(self, root) && tick(self, pins);
}

static const char *complaint(const instance *self)
{
    return self->complaint.c_str();
}

static void each_signal(instance *self, signal_visitor *visit, void *context)
{
#if defined PUBLIC || defined STORES
    self->signals.each(self->context, visit, context);
#endif
#ifndef PUBLIC
#define VISIT(pin, width, ...) visit(context, "mmu." #pin, width, &self->mmu.pin);
    MMU_INPUTS(VISIT)
    MMU_OUTPUTS(VISIT)
#endif
}

extern "C" __attribute__((visibility("default")))
const shim mmulab_shim = {create, destroy, settle, tick, cycle, complaint, each_signal};
