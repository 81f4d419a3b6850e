#include "sim/options/options.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

/* Settings are written NAME=VALUE. */
static bool choose(struct options *options, const char *const *settings, struct error *error)
{
    options_init(options, SUBCOMMAND_RUN);
    for (; *settings; settings++) {
        const char *equals = strchr(*settings, '=');
        enum option_id id;

        if (!option_find(text_of("%.*s", (int)(equals - *settings), *settings), &id, error) ||
            !options_set(options, id, equals + 1, error))
            return false;
    }
    return options_finish(options, error);
}

static struct options accepted(const char *const *settings)
{
    struct options options;
    struct error error = {0};

    cr_assert(choose(&options, settings, &error), "%s", error.message);
    return options;
}

static void assert_rejected(const char *reason, const char *const *settings)
{
    struct options options;
    struct error error = {0};

    cr_assert_not(choose(&options, settings, &error), "%s was accepted", settings[0]);
    cr_assert_eq(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, reason);
}

#define CONFIG(...)           accepted(WORDS(__VA_ARGS__)).config
#define REJECTED(reason, ...) assert_rejected(reason, WORDS(__VA_ARGS__))

Test(options, defaults_are_those_of_the_interface)
{
    struct options options = accepted(WORDS(NULL));
    const struct config *config = &options.config;

    cr_assert_eq(options.engine.kind, ENGINE_RTL);
    cr_assert_eq(config->mmu.mode, MODE_SV48);
    cr_assert(config->mmu.page_size == 4096 && config->mmu.address_bits == 48);
    cr_assert(config->mmu.tlb_entries == 16 && config->mmu.tlb_ways == 0);
    cr_assert(config->mmu.tlb_policy == TLB_LRU && config->mmu.asids == 256);
    cr_assert(config->clock == 20000 && config->memory_time == 100000);
    cr_assert(config->disk.access == 10000000000 && config->disk.rate == 0);
    cr_assert(config->fault_time == 1000000 && config->processes.quantum == 10000000000);
    cr_assert(config->paging.frames == 64 && config->swap_size == NEVER);
    cr_assert_str_eq(config->paging.policy.type->name, "clock");
    cr_assert(config->warmup == 0 && config->limit == NEVER && config->seed == 1);

    options_init(&options, SUBCOMMAND_SWEEP);
    cr_assert_eq(options.engine.kind, ENGINE_MODEL);
}

Test(options, every_mode_is_chosen_by_its_own_name)
{
    for (enum mode mode = 0; mode < MODE_COUNT; mode++)
        cr_assert_eq(CONFIG(text_of("mode=%s", mode_info(mode)->name)).mmu.mode, mode);
}

Test(options, values_are_shown_as_they_can_be_typed)
{
    static const char *const values[][2] = {
        {"page-size", "2M"},
        {"clock", "2.5ns"},
        {"cache", "16K:4:64"},
        {"disk", "8ms"},
        {"disk", "ssd"},
        {"disk", "hdd:access=8ms:rate=1M"},
        {"watermarks", "4:8"},
        {"limit", "all"},
        {"swap-size", "1M"},
        {"reclaim", "on"},
        {"policy", "aging:bits=4"},
        {"load-control", "working-set:window=500:tick=100"},
        {"load-control", "pff:low=0.00001:high=0.5"},
        {"load-control", "swap:slice=1s"},
    };

    for (size_t i = 0; i < COUNT_OF(values); i++) {
        struct options options = accepted(WORDS(text_of("%s=%s", values[i][0], values[i][1])));
        enum option_id id;

        cr_assert(option_find(values[i][0], &id, &(struct error){0}));
        cr_assert_str_eq(keep(option_text(&options, id)), values[i][1]);
    }
}

Test(options, devices_have_an_access_time_and_a_rate)
{
    cr_assert_eq(CONFIG("disk=hdd").disk.access, 10000000000);
    cr_assert_eq(CONFIG("disk=hdd").disk.rate, 100 << 20);
    cr_assert_eq(CONFIG("disk=ssd").disk.access, 100000000);
    cr_assert_eq(CONFIG("disk=hdd:access=0:rate=1MB/s").disk.access, 0);
    cr_assert_eq(CONFIG("disk=hdd:access=0:rate=1MB/s").disk.rate, 1 << 20);
}

Test(options, a_short_window_is_sampled_ten_times)
{
    cr_assert_eq(CONFIG("load-control=working-set").processes.load.tick, 1000);
    cr_assert_eq(CONFIG("load-control=working-set:window=500").processes.load.tick, 50);
}

Test(options, memory_is_frames_times_the_page_size)
{
    cr_assert_eq(CONFIG("memory=1M").paging.frames, 256);
    cr_assert_eq(CONFIG("frames=3").partitions.memory, 12288);
    cr_assert_eq(CONFIG("mode=base-limit").partitions.memory, 16 << 20);
    cr_assert_eq(CONFIG("mode=base-limit", "memory=2160K").paging.frames, 2160);
    REJECTED("give only one", "memory=1M", "frames=3");
    REJECTED("not a multiple", "memory=5000");
}

Test(options, registers_have_room_for_at_least_eight_pages)
{
    cr_assert_eq(CONFIG("mode=registers").mmu.address_bits, 16);
    cr_assert_eq(CONFIG("mode=registers", "page-size=1M").mmu.address_bits, 23);
    cr_assert_eq(CONFIG("mode=registers").mmu.tlb_entries, 0);
}

Test(options, presets_yield_to_options_given_before_or_after)
{
    cr_assert_str_eq(CONFIG("preset=vms").paging.policy.type->name, "fifo");
    cr_assert(CONFIG("preset=vms").paging.reclaim && CONFIG("preset=vms").paging.free_pool > 0);
    cr_assert_str_eq(CONFIG("policy=lru", "preset=vms").paging.policy.type->name, "lru");
    cr_assert_eq(CONFIG("preset=vms", "free-pool=1").paging.free_pool, 1);
    cr_assert_not(CONFIG("reclaim=off", "preset=linux").paging.reclaim);
    cr_assert_eq(CONFIG("watermarks=off", "preset=linux").paging.high_watermark, 0);
}

Test(options, pdp11_is_eight_registers_of_8k)
{
    struct mmu_config mmu = CONFIG("preset=pdp11").mmu;

    cr_assert(mmu.mode == MODE_REGISTERS && mmu.page_size == 8192 && mmu.address_bits == 16);
}

Test(options, presets_fit_any_number_of_frames)
{
    for (unsigned frames = 1; frames <= 70; frames++) {
        struct paging_config daemon = CONFIG("preset=linux", text_of("frames=%u", frames)).paging;
        struct paging_config pool = CONFIG("preset=vms", text_of("frames=%u", frames)).paging;

        cr_assert(daemon.low_watermark <= daemon.high_watermark);
        cr_assert_eq(daemon.low_watermark > 0, frames > 1);
        cr_assert_eq(pool.free_pool > 0, frames > 1);
    }
}

Test(options, malformed_values_name_the_option_and_the_form)
{
    REJECTED("--frames: 'many' is not a count", "frames=many");
    REJECTED("--frames: '-1'", "frames=-1");
    REJECTED("--frames: the value is empty", "frames=");
    REJECTED("--clock: '20' is not a time", "clock=20");
    REJECTED("use lru, fifo, plru or random", "tlb-policy=mru");
    REJECTED("linux, vms or pdp11", "preset=bsd");
    REJECTED("not on or off", "reclaim=maybe");
    REJECTED("SIZE:WAYS:LINE", "cache=16K");
    REJECTED("'x' is not a count", "watermarks=1:x");
    REJECTED("hdd, ssd or a time", "disk=floppy");
    REJECTED("access or rate", "disk=hdd:speed=1");
    REJECTED("takes no settings", "load-control=none:window=1");
    REJECTED(".fst or .vcd", "failure-wave=wave.txt");
    REJECTED("FROM:TO", "wave-refs=5");
}

Test(options, limits_are_refused_one_past_their_end)
{
    cr_assert_eq(CONFIG("frames=16777216").paging.frames, 1 << 24);
    cr_assert_eq(CONFIG("tlb=1024").mmu.tlb_entries, 1024);
    REJECTED("at most 16777216", "frames=16777217");
    REJECTED("at most 1024", "tlb=1025");
    REJECTED("at least 1", "frames=0");
    REJECTED("too small", "clock=0");
    REJECTED("at least 16", "mode=flat", "page-size=8");
    REJECTED("at most 1G", "page-size=512G");
    REJECTED("at most 4,096", "mode=registers", "address-bits=25");
    REJECTED("at most 42 bits", "mode=flat", "address-bits=43");
    REJECTED("at most 512", "mode=sv32", "asids=513");
    REJECTED("lengthen --clock", "mem=1s");
}

Test(options, hardware_that_cannot_be_built_is_refused)
{
    REJECTED("power of two", "mode=flat", "page-size=1000");
    REJECTED("4K, 2M or 1G", "page-size=8K");
    REJECTED("4K or 4M", "mode=sv32", "page-size=2M");
    REJECTED("always has 48", "address-bits=32");
    REJECTED("no page number", "mode=flat", "address-bits=12");
    REJECTED("does not divide", "tlb-ways=3");
    REJECTED("--tlb is 0", "tlb=0", "walker=software");
    REJECTED("--tlb is 0", "tlb=0", "l2-tlb=64");
    REJECTED("--tlb is 0", "tlb=0", "tlb-ways=2");
    REJECTED("hardware walker", "walk-cache=4", "walker=software");
    REJECTED("one table", "walk-cache=4", "mode=flat");
    REJECTED("would alias", "cache=32K:4:64");
    REJECTED("at least 8 ways", "cache=32K:4:64");
    REJECTED("power of two", "cache=12K:4:64");
    REJECTED("power of two", "cache=16K:4:48");
    REJECTED("32-bit physical", "mode=x86-32", "frames=1048576");
}

Test(options, contradictions_are_refused_with_the_reason)
{
    REJECTED("leave none", "frames=8", "free-pool=8");
    REJECTED("LOW is above HIGH", "watermarks=8:4");
    REJECTED("never wake", "watermarks=0:4");
    REJECTED("empty all 8", "frames=8", "watermarks=2:8");
    REJECTED("more than the 8", "frames=8", "min-frames=9");
    REJECTED("low is above high", "load-control=pff:low=0.5");
    REJECTED("longer than window", "load-control=kill:window=10:tick=20");
    REJECTED("--binding run", "mode=base-limit", "compact=on", "binding=load");
    REJECTED("none or swap", "mode=base-limit", "load-control=pff");
    REJECTED("--engine model does not run", "rtl=mine", "engine=model");
    REJECTED("nothing to count", "warmup=10", "limit=10");
    REJECTED("add --wave", "wave-refs=1:2");
    REJECTED("TO is before FROM", "wave=a.fst", "wave-refs=9:2");
}

Test(options, options_that_the_mode_has_no_use_for_are_refused_unless_off)
{
    REJECTED("--mode base-limit", "fit=best");
    REJECTED("no pages", "mode=base-limit", "policy=lru");
    REJECTED("about paging", "mode=base-limit", "preset=linux");
    REJECTED("no TLB", "mode=registers", "tlb=8");
    cr_assert_eq(CONFIG("mode=registers", "tlb=0", "compact=off").mmu.tlb_entries, 0);
}

Test(options, an_unknown_name_suggests_the_nearest)
{
    REJECTED("did you mean --frames?", "frmaes=1");
    REJECTED("did you mean --page-size?", "page_size=4K");
    REJECTED("did you mean --tlb?", "tlb-entries=4");
    REJECTED("did you mean --watermarks?", "water=1:2");
    REJECTED("--help", "banana=1");
}
