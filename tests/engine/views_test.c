/* The same random references and commands on every engine, and in both views of the twin. */
#include "sim/engine/verify/variants.h"
#include "tests/engine/support/rig.h"
#include "tests/engine/support/world.h"

#include <criterion/criterion.h>

#define STEPS 20000

struct player {
    struct rig rig;
    struct world world; /* all players draw the same numbers */
    struct cycle_watcher watcher;
    cycles_t watched[CYCLE_USE_COUNT];
};

/* What a step gave back. */
struct result {
    struct attempt attempt;
    cycles_t cycles;
    pte_t pte;
};

static void count_cycle(struct cycle_watcher *watcher, enum cycle_use use)
{
    CONTAINER_OF(watcher, struct player, watcher)->watched[use]++;
}

static void join(struct player *player, struct mmu_config config, struct engine_options options)
{
    *player =
        (struct player){.rig = {.config = config, .options = options}, .watcher = {count_cycle}};
    world_create(&player->world, config, 7);
    player->rig.ram = player->world.ram;
    rig_start(&player->rig, 3);
}

static void change_entry(struct world *world, struct mmu_port *port, struct result *result)
{
    unsigned level;
    paddr_t place = world_pte_place(world, &level);
    pte_t pte = world_pte(world, level);

    if (world->config.mode == MODE_REGISTERS) {
        result->pte = port->read_register(port, world_below(world, 8));
        port->write_register(port, world_below(world, 8), pte);
    } else if (world->config.walker == BY_SOFTWARE) {
        port->write_tlb(port, world_address(world), pte, level);
    } else {
        ram_write_word(&world->ram, place, world->mode->pte_size, pte);
        /* Without the snoop, the caches must at least be stale in the same way. */
        if (port->snoop && !world_one_in(world, 4))
            port->snoop(port, place, world_below(world, 40));
    }
}

static struct result play(struct player *player, unsigned step)
{
    struct world *world = &player->world;
    struct engine *engine = player->rig.engine;
    struct result result = {0};

    if (step % 100 == 0) {
        struct mmu_context context = world_context(world);

        engine->port.set_context(&engine->port, &context);
    }
    if (world_one_in(world, 40))
        engine->port.fence(&engine->port, world_fence(world));
    if (world->levels && world_one_in(world, 6))
        change_entry(world, &engine->port, &result);
    result.attempt.va = world_address(world);
    result.attempt.op = world_below(world, 3);
    result.attempt.value = world_bits(world, 8);
    result.cycles = engine->attempt(engine, &result.attempt);
    return result;
}

static bool alike(const struct result *a, const struct result *b)
{
    return a->cycles == b->cycles && a->pte == b->pte && a->attempt.outcome == b->attempt.outcome &&
           a->attempt.pa == b->attempt.pa && a->attempt.value == b->attempt.value &&
           a->attempt.tlb_hit == b->attempt.tlb_hit;
}

enum { TRANSACTIONS, PINS, BOTH_VIEWS, RTL, RTL_WATCHED, PLAYERS };

static void play_all(struct player *players, unsigned step)
{
    struct result first = play(&players[TRANSACTIONS], step);

    players[BOTH_VIEWS].rig.engine->watcher = step % 7 < 3 ? &players[BOTH_VIEWS].watcher : NULL;
    for (int i = PINS; i < PLAYERS; i++) {
        struct result result = play(&players[i], step);

        if (!alike(&first, &result))
            cr_assert_fail("player %d differs at step %u", i, step);
    }
    players[RTL_WATCHED].rig.engine->idle(players[RTL_WATCHED].rig.engine, step % 3);
}

static void compare_engines(struct mmu_config config)
{
    struct player players[PLAYERS];
    const struct rig *first = &players[TRANSACTIONS].rig;

    join(&players[TRANSACTIONS], config, (struct engine_options){.kind = ENGINE_MODEL});
    join(&players[PINS], config, (struct engine_options){.kind = ENGINE_MODEL, .step_idle = true});
    join(&players[BOTH_VIEWS], config,
         (struct engine_options){.kind = ENGINE_MODEL, .probes = true});
    join(&players[RTL], config, (struct engine_options){.kind = ENGINE_RTL});
    join(&players[RTL_WATCHED], config, (struct engine_options){.kind = ENGINE_RTL});
    players[RTL_WATCHED].rig.engine->watcher = &players[RTL_WATCHED].watcher;

    for (unsigned step = 0; step < STEPS; step++)
        play_all(players, step);

    cr_assert_gt(first->counters.cycles_by[CYCLES_DATA], 1000);
    for (int use = CYCLES_LOOKUP; use <= CYCLES_DATA; use++)
        cr_assert_eq(players[RTL_WATCHED].watched[use], first->counters.cycles_by[use]);
    for (int i = PLAYERS - 1; i >= 0; i--) {
        cr_assert_arr_eq(&players[i].rig.counters, &first->counters, sizeof first->counters,
                         "player %d", i);
        cr_assert_arr_eq(players[i].rig.ram.bytes, first->ram.bytes, first->ram.size, "player %d",
                         i);
        rig_stop(&players[i].rig);
    }
}

#define VIEWS_TEST(name, ...)                                                                      \
    Test(engine_views, name##_gives_the_same_results_and_cycles_on_every_engine)                   \
    {                                                                                              \
        compare_engines(variant_##name());                                                         \
    }
VARIANTS(VIEWS_TEST)
