/* A waveform of the twin reads like one of the Verilog. */
#include "sim/engine/verify/variants.h"
#include "tests/engine/support/rig.h"

#include <criterion/criterion.h>

static const struct probe *probe_named(const struct engine *engine, const char *name)
{
    for (size_t i = 0; i < engine->probe_count; i++) {
        if (strcmp(engine->probes[i].name, name) == 0)
            return &engine->probes[i];
    }
    return NULL;
}

static void open_with_probes(struct rig *rig, struct mmu_config config, enum engine_kind kind)
{
    *rig = (struct rig){.config = config, .options = {.kind = kind, .probes = true}};
    cr_assert(ram_create(&rig->ram, 0, 4096, &rig->error));
    rig_start(rig, 1);
}

static void compare_names(struct mmu_config config, const char *inner_name)
{
    struct rig twin, verilog;

    open_with_probes(&twin, config, ENGINE_MODEL);
    open_with_probes(&verilog, config, ENGINE_RTL);
    cr_assert_not_null(probe_named(twin.engine, inner_name));
    for (size_t i = 0; i < twin.engine->probe_count; i++) {
        const struct probe *own = &twin.engine->probes[i];
        const struct probe *other = probe_named(verilog.engine, own->name);

        cr_expect_not_null(other, "the Verilog has no %s", own->name);
        cr_expect(!other || other->width == own->width, "%s differs in width", own->name);
    }
    rig_stop(&twin);
    rig_stop(&verilog);
}

Test(engine_probes, each_signal_of_the_twin_has_its_name_and_width_in_the_verilog)
{
    compare_names(variant_every_cache(), "mmu.paging.walker.state_q");
    compare_names(variant_registers(), "mmu.register_table.pte_o");
    compare_names(variant_base_limit(), "mmu.base_limit.limit_i");
}
