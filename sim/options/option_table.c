#include "sim/options/option_table.h"

#include "sim/options/options.h"
#include "sim/options/plot_kinds.h"
#include "sim/options/word_lists.h"

#include <string.h>

#define AT(member) offsetof(struct options, member)

#define SIMULATING (IN_RUN | IN_SWEEP)
#define SETTING    (SIMULATING | SWEEPABLE | SHAPES_RUN)
#define HARDWARE   (SETTING | IN_CHECK | IN_BOOT)
#define DESIGN     (IN_VERIFY | IN_SYNTH)
#define PAGING     (SETTING | PAGING_ONLY)
#define CONTIGUOUS (SETTING | BASE_LIMIT_ONLY)
#define BOOTING    (IN_BOOT | SHAPES_RUN)

#define MAX_BATCH 4096 /* pages in one disk request */

/* clang-format off */
static const struct option_info table[OPTION_COUNT] = {
    [OPTION_REFS] = {"refs", "PAGES", VALUE_TEXT, AT(refs), SIMULATING, NULL,
        .help = "A reference string of pages, with w after each one written, as in \"1 2w 3\"; of addresses with --format addresses",
        .heading = "Input"},
    [OPTION_GENERATE] = {"generate", "KIND[:KEY=VALUE]...", VALUE_TEXT, AT(generate), SIMULATING | SWEEPABLE, NULL,
        .help = "A generated process: loop, uniform, 80-20, zipf, phases or matrix; may be repeated",
        .words = "loop uniform 80-20 zipf phases matrix"},
    [OPTION_FORMAT] = {"format", "NAME", VALUE_TEXT, AT(trace.format), SIMULATING | SHAPES_RUN, NULL,
        .help = "The form of the traces, instead of detecting it: " TRACE_FORMATS,
        .words = TRACE_FORMATS},
    [OPTION_RADIX] = {"radix", "NAME", VALUE_TEXT, AT(trace.radix), SIMULATING | SHAPES_RUN, NULL,
        .help = "How a trace's numbers are written: " TRACE_RADIXES,
        .words = TRACE_RADIXES},
    [OPTION_COLUMNS] = {"columns", "LIST", VALUE_TEXT, AT(trace.columns), SIMULATING | SHAPES_RUN, NULL,
        .help = "What each field of a trace is, as in -,process,op,address,size"},
    [OPTION_OPS] = {"ops", "MAP", VALUE_TEXT, AT(trace.ops), SIMULATING | SHAPES_RUN, NULL,
        .help = "What a trace's operations mean, as in 0=w,1=r"},
    [OPTION_SKIP_TEXT] = {"skip-text", NULL, VALUE_FLAG, AT(trace.skip_text), SIMULATING | SHAPES_RUN, NULL,
        .help = "Count and pass over any line of a trace that is not a reference"},
    [OPTION_IMAGE] = {"image", "FILE", VALUE_PATH, AT(config.image_path), SETTING, NULL,
        .help = "The contents of a trace's address space, instead of a fixed pattern"},
    [OPTION_WARMUP] = {"warmup", "N", VALUE_COUNT, AT(config.warmup), SETTING | IN_BOOT, "0",
        .help = "Start the counters after N references"},
    [OPTION_LIMIT] = {"limit", "N", VALUE_COUNT, AT(config.limit), SETTING | IN_BOOT, "all",
        .help = "Stop after N references, the warm-up included",
        .least = 1, .never = "all"},
    [OPTION_SEED] = {"seed", "N", VALUE_COUNT, AT(config.seed), SETTING | IN_VERIFY, "1",
        .help = "The seed of generators, of the random policy and of verify's random traffic"},
    [OPTION_CYCLES] = {"cycles", "N", VALUE_COUNT, AT(cycles), IN_VERIFY, "3000000",
        .help = "Cycles of random traffic for each configuration"},

    [OPTION_BIOS] = {"bios", "FILE|none", VALUE_PATH, AT(boot.bios), BOOTING, NULL,
        .help = "The firmware (default none for an ELF file linked at 0x80000000, else the installed OpenSBI)",
        .heading = "Booting"},
    [OPTION_INITRD] = {"initrd", "FILE", VALUE_PATH, AT(boot.initrd), BOOTING, NULL,
        .help = "The kernel's initial RAM disk"},
    [OPTION_APPEND] = {"append", "TEXT", VALUE_TEXT, AT(boot.append), BOOTING, NULL,
        .help = "The kernel's command line"},
    [OPTION_DRIVE] = {"drive", "FILE", VALUE_PATH, AT(boot.drive), BOOTING, NULL,
        .help = "A virtio disk, timed by --disk; the guest sees its own writes, but FILE stays as it is"},
    [OPTION_WRITE_DRIVE] = {"write-drive", NULL, VALUE_FLAG, AT(boot.write_drive), BOOTING, NULL,
        .help = "Let the guest's writes reach the drive's file"},
    [OPTION_SYMBOLS] = {"symbols", "FILE", VALUE_PATH, AT(boot.symbols), IN_BOOT, NULL,
        .help = "Also name addresses from this ELF file, such as a program that the guest runs"},
    [OPTION_FROM] = {"from", "TEXT", VALUE_TEXT, AT(boot.from), BOOTING, NULL,
        .help = "Start the counters when the console has printed TEXT"},
    [OPTION_UNTIL] = {"until", "TEXT", VALUE_TEXT, AT(boot.until), BOOTING, NULL,
        .help = "Stop when the console has printed TEXT"},
    [OPTION_EXPLAIN_FAULTS] = {"explain-faults", NULL, VALUE_FLAG, AT(boot.explain_faults), IN_BOOT, NULL,
        .help = "For each page fault: the instruction, each PTE read, and the rule that failed"},
    [OPTION_CHECK_FENCES] = {"check-fences", NULL, VALUE_FLAG, AT(boot.check_fences), BOOTING, NULL,
        .help = "Report each use of a TLB entry that the page tables no longer justify, and fail if there is one"},

    [OPTION_ENGINE] = {"engine", NULL, VALUE_CHOICE, AT(engine.kind), HARDWARE | IN_VERIFY, NULL,
        .help = "The Verilog, its twin in C, or both compared on every cycle (default rtl; model in a sweep)",
        .words = "rtl model lockstep", .heading = "Engine"},
    [OPTION_RTL] = {"rtl", "DIR", VALUE_PATH, AT(engine.rtl_dir), HARDWARE | DESIGN, NULL,
        .help = "Use your own Verilog from DIR for each module that it defines"},
    [OPTION_STEP_IDLE] = {"step-idle", NULL, VALUE_FLAG, AT(engine.step_idle), SETTING | IN_BOOT, NULL,
        .help = "Clock the MMU through idle cycles instead of skipping them"},
    [OPTION_FAILURE_WAVE] = {"failure-wave", "FILE", VALUE_PATH, AT(engine.failure_wave),
        SIMULATING | IN_CHECK | IN_BOOT | IN_VERIFY, "mmulab-failure.fst",
        .help = "Where a lockstep difference or a hang leaves its waveform"},

    [OPTION_PRESET] = {"preset", "NAME", VALUE_TEXT, AT(preset), SETTING | DESIGN, NULL,
        .help = "A bundle of options: linux, vms or pdp11; options that you give take precedence",
        .words = "linux vms pdp11", .heading = "Hardware"},
    [OPTION_MODE] = {"mode", NULL, VALUE_CHOICE, AT(config.mmu.mode), SETTING | IN_BOOT | DESIGN, "sv48",
        .help = "How addresses are translated; in a boot, the widest of sv39, sv48 and sv57 that satp accepts",
        .words = "sv32 sv39 sv48 sv57 flat x86-32 registers base-limit"},
    [OPTION_PAGE_SIZE] = {"page-size", "SIZE", VALUE_SIZE, AT(config.mmu.page_size), SETTING | DESIGN, "4K",
        .help = "flat and registers take powers of two from 16 up, and the other paged modes 4K or a " "superpage size; in base-limit the unit of allocation, 1K unless given",
        .least = 16, .most = MAX_PAGE_SIZE},
    [OPTION_ADDRESS_BITS] = {"address-bits", "N", VALUE_COUNT, AT(config.mmu.address_bits), SETTING | DESIGN, NULL,
        .help = "The width of a virtual address in flat (default 32) and in registers (default 16, or "
        "enough for 8 pages)",
        .least = 5, .most = 64},
    [OPTION_TLB] = {"tlb", "N", VALUE_COUNT, AT(config.mmu.tlb_entries), HARDWARE | TABLES_ONLY | DESIGN, "16",
        .help = "TLB entries; 0 for no TLB",
        .most = MAX_TLB_ENTRIES},
    [OPTION_TLB_WAYS] = {"tlb-ways", "N", VALUE_COUNT, AT(config.mmu.tlb_ways), HARDWARE | TABLES_ONLY | DESIGN, "0",
        .help = "Entries in each set of the TLB; 0 for fully associative",
        .most = MAX_TLB_ENTRIES},
    [OPTION_TLB_POLICY] = {"tlb-policy", NULL, VALUE_CHOICE, AT(config.mmu.tlb_policy), HARDWARE | TABLES_ONLY | DESIGN, "lru",
        .help = "The entry to replace when none is empty",
        .words = "lru fifo plru random"},
    [OPTION_L2_TLB] = {"l2-tlb", "N", VALUE_COUNT, AT(config.mmu.l2_tlb_entries), HARDWARE | TABLES_ONLY | DESIGN, "0",
        .help = "Entries in a second-level TLB",
        .most = MAX_TLB_ENTRIES},
    [OPTION_L2_TLB_WAYS] = {"l2-tlb-ways", "N", VALUE_COUNT, AT(config.mmu.l2_tlb_ways), HARDWARE | TABLES_ONLY | DESIGN, "0",
        .help = "Entries in each set of the second-level TLB; 0 for fully associative",
        .most = MAX_TLB_ENTRIES},
    [OPTION_WALK_CACHE] = {"walk-cache", "N", VALUE_COUNT, AT(config.mmu.walk_cache_entries), HARDWARE | TABLES_ONLY | DESIGN, "0",
        .help = "Pointers that the walker remembers for each level",
        .most = MAX_TLB_ENTRIES},
    [OPTION_CACHE] = {"cache", "SIZE:WAYS:LINE", VALUE_CACHE, AT(config.mmu.cache), (HARDWARE & ~IN_BOOT) | DESIGN, "none",
        .help = "A virtually indexed, physically tagged data cache, as in 16K:4:64"},
    [OPTION_WALKER] = {"walker", NULL, VALUE_CHOICE, AT(config.mmu.walker), HARDWARE | TABLES_ONLY | DESIGN, "hardware",
        .help = "Who walks the page table on a TLB miss",
        .words = "hardware software"},
    [OPTION_AD] = {"ad", NULL, VALUE_CHOICE, AT(config.paging.ad), PAGING | IN_BOOT | DESIGN, "hardware",
        .help = "Who sets the accessed and dirty bits; software does it through minor faults",
        .words = "hardware software"},
    [OPTION_ASIDS] = {"asids", "N", VALUE_COUNT, AT(config.mmu.asids), SETTING | TABLES_ONLY | IN_BOOT | DESIGN, "256",
        .help = "Address-space identifiers, 65536 in a boot unless given; 0 flushes the TLB on every switch",
        .most = 65536},
    [OPTION_SET] = {"set", "NAME=VALUE,...", VALUE_TEXT, AT(overrides), IN_SYNTH, NULL,
        .help = "Parameters of rtl/mmu.v, over those that the other options give; TIED=1 ties off the "
        "ASID, the privilege, the mode and the commands"},

    [OPTION_CLOCK] = {"clock", "TIME|synth", VALUE_TIME, AT(config.clock), HARDWARE, "20ns",
        .help = "One cycle, which is also one TLB lookup; other times round up to whole cycles. synth is "
        "the period that this hardware reaches on an FPGA",
        .words = "synth", .least = 1, .heading = "Timing"},
    [OPTION_MEM] = {"mem", "TIME", VALUE_TIME, AT(config.memory_time), HARDWARE, "100ns",
        .help = "One memory access",
        .least = 1},
    [OPTION_DISK] = {"disk", "TIME|hdd|ssd", VALUE_DISK, AT(config.disk), SETTING | IN_BOOT, "10ms",
        .help = "How long every request takes, or a model of a device: hdd:access=10ms:rate=100M or "
        "ssd:access=0.1ms:rate=500M, with the rate in bytes a second",
        .words = "hdd ssd"},
    [OPTION_FAULT_TIME] = {"fault-time", "TIME", VALUE_TIME, AT(config.fault_time), SETTING, "1us",
        .help = "The fault handler's own time"},
    [OPTION_REFILL_TIME] = {"refill-time", "TIME", VALUE_TIME, AT(config.refill_time), SETTING | TABLES_ONLY | IN_BOOT, "200ns",
        .help = "The trap around a TLB refill, with --walker software"},

    [OPTION_FRAMES] = {"frames", "N", VALUE_COUNT, AT(config.paging.frames), SETTING, "64",
        .help = "Frames that processes can use, not counting page tables or the zero page",
        .least = 1, .most = MAX_FRAMES, .heading = "Paging"},
    [OPTION_POLICY] = {"policy", "NAME[:KEY=VALUE]...", VALUE_POLICY, AT(config.paging.policy), PAGING | BUILT_IN_PAGER_ONLY, "clock",
        .help = "The replacement policy, or the path of a plug-in that ends in .c or .so"},
    [OPTION_PAGER] = {"pager", "FILE.c", VALUE_PATH, AT(pager), PAGING, NULL,
        .help = "Your own fault handler, in place of the built-in pager and its options"},
    [OPTION_SWAP] = {"swap", "FILE", VALUE_PATH, AT(config.swap_path), IN_RUN | SHAPES_RUN, NULL,
        .help = "Keep the swap disk in FILE instead of a temporary file"},
    [OPTION_SWAP_SIZE] = {"swap-size", "SIZE", VALUE_SIZE, AT(config.swap_size), SETTING | BUILT_IN_PAGER_ONLY, "unlimited",
        .help = "The size of the swap disk",
        .never = "unlimited"},
    [OPTION_FREE_POOL] = {"free-pool", "N", VALUE_COUNT, AT(config.paging.free_pool), PAGING | BUILT_IN_PAGER_ONLY, "0",
        .help = "Keep N of the frames free, so that a read starts before its victim is written"},
    [OPTION_RECLAIM] = {"reclaim", NULL, VALUE_FLAG, AT(config.paging.reclaim), PAGING | BUILT_IN_PAGER_ONLY, NULL,
        .help = "Take a page back from the free frames with no disk read"},
    [OPTION_CLEAN_IDLE] = {"clean-idle", NULL, VALUE_FLAG, AT(config.paging.clean_idle), PAGING | BUILT_IN_PAGER_ONLY, NULL,
        .help = "Let an idle disk clean dirty pages ahead of their eviction"},
    [OPTION_WATERMARKS] = {"watermarks", "LOW:HIGH", VALUE_WATERMARKS, AT(config.paging), PAGING | BUILT_IN_PAGER_ONLY, "off",
        .help = "A page daemon that wakes below LOW free frames and evicts until HIGH are free"},
    [OPTION_CLUSTER] = {"cluster", "N", VALUE_COUNT, AT(config.paging.cluster), PAGING | BUILT_IN_PAGER_ONLY, "0",
        .help = "Write up to N pages in one disk request",
        .most = MAX_BATCH},
    [OPTION_PREFETCH] = {"prefetch", "N", VALUE_COUNT, AT(config.paging.prefetch), PAGING | BUILT_IN_PAGER_ONLY, "0",
        .help = "Read up to N pages ahead of a fault",
        .most = MAX_BATCH},

    [OPTION_COPIES] = {"copies", "N", VALUE_COUNT, AT(copies), SETTING | BUILT_IN_PAGER_ONLY, "1",
        .help = "Start each process N times",
        .least = 1, .most = MAX_PROCESSES, .heading = "Processes"},
    [OPTION_QUANTUM] = {"quantum", "TIME", VALUE_TIME, AT(config.processes.quantum), SETTING | BUILT_IN_PAGER_ONLY, "10ms",
        .help = "A process's turn on the processor",
        .least = 1},
    [OPTION_SCOPE] = {"scope", NULL, VALUE_CHOICE, AT(config.processes.scope), PAGING | BUILT_IN_PAGER_ONLY, "global",
        .help = "Whether a victim is any process's page or the faulting process's own",
        .words = "global local"},
    [OPTION_ALLOCATION] = {"allocation", NULL, VALUE_CHOICE, AT(config.processes.allocation), PAGING | BUILT_IN_PAGER_ONLY, "equal",
        .help = "How frames are shared out among processes",
        .words = "equal proportional priority"},
    [OPTION_MIN_FRAMES] = {"min-frames", "N", VALUE_COUNT, AT(config.processes.min_frames), PAGING | BUILT_IN_PAGER_ONLY, "0",
        .help = "Frames that other processes cannot take from a process"},
    [OPTION_LOAD_CONTROL] = {"load-control", "NAME[:KEY=VALUE]...", VALUE_LOAD_CONTROL, AT(config.processes.load), SETTING | BUILT_IN_PAGER_ONLY, "none",
        .help = "The remedy for thrashing: none, working-set:window=10000:tick=1000, "
        "pff:low=0.001:high=0.01, swap:slice=TIME or kill:window=10000:tick=1000",
        .words = "none working-set pff swap kill"},

    [OPTION_MEMORY] = {"memory", "SIZE", VALUE_SIZE, AT(config.partitions.memory), SETTING | IN_BOOT, NULL,
        .help = "Memory for processes, which is --frames times --page-size (default 16M in base-limit); "
        "in a boot, the RAM at 0x80000000 (default 128M)",
        .least = 1, .heading = "Memory"},
    [OPTION_RESERVE] = {"reserve", "SIZE", VALUE_SIZE, AT(config.partitions.reserved), CONTIGUOUS, "0",
        .help = "The part of --memory, from address 0, that the OS keeps for itself"},
    [OPTION_FIT] = {"fit", NULL, VALUE_CHOICE, AT(config.partitions.fit), CONTIGUOUS, "first",
        .help = "The hole that a process gets",
        .words = "first best worst", .heading = "Contiguous allocation, with --mode base-limit"},
    [OPTION_COMPACT] = {"compact", NULL, VALUE_FLAG, AT(config.partitions.compact), CONTIGUOUS, NULL,
        .help = "Move processes together when no single hole is large enough"},
    [OPTION_BINDING] = {"binding", NULL, VALUE_CHOICE, AT(config.partitions.binding), CONTIGUOUS, "run",
        .help = "When addresses are bound; only run-time binding lets a process move",
        .words = "compile load run"},

    [OPTION_JSON] = {"json", NULL, VALUE_FLAG, AT(json), SIMULATING | IN_BOOT | IN_SYNTH, NULL,
        .help = "Print one JSON object, and nothing else, on standard output",
        .heading = "Output"},
    [OPTION_EXPLAIN] = {"explain", NULL, VALUE_FLAG, AT(explain), IN_RUN, NULL,
        .help = "For a short run: each translation step by step, and the table of frames"},
    [OPTION_LOG] = {"log", "FILE", VALUE_PATH, AT(log), IN_RUN | IN_BOOT, NULL,
        .help = "CSV with a row for each reference"},
    [OPTION_TIMELINE] = {"timeline", "FILE", VALUE_PATH, AT(timeline), IN_RUN | IN_BOOT, NULL,
        .help = "CSV of the running EAT, free frames, disk queue and daemon against the cycle count"},
    [OPTION_WAVE] = {"wave", "FILE", VALUE_PATH, AT(wave), IN_RUN | IN_BOOT, NULL,
        .help = "A waveform, .fst or .vcd, with a .gtkw layout beside it"},
    [OPTION_WAVE_REFS] = {"wave-refs", "FROM:TO", VALUE_WINDOW, AT(wave_refs), IN_RUN | IN_BOOT, NULL,
        .help = "The references of --wave and --html, counted from 1; either end may be left out"},
    [OPTION_HTML] = {"html", "FILE", VALUE_PATH, AT(html), SIMULATING | IN_BOOT, NULL,
        .help = "One self-contained page of results and plots; a run's has the player"},
    [OPTION_PLOT] = {"plot", "FILE", VALUE_PATH, AT(plot), SIMULATING | IN_BOOT, NULL,
        .help = "A plot, .svg or .png"},
    [OPTION_PLOT_KIND] = {"plot-kind", "KIND", VALUE_TEXT, AT(plot_kind), SIMULATING | IN_BOOT, NULL,
        .help = "What to plot: " PLOT_KINDS "; in a sweep also any counter, or area with --clock synth",
        .words = PLOT_KINDS},

    [OPTION_CSV] = {"csv", "FILE", VALUE_PATH, AT(csv), IN_SWEEP, NULL,
        .help = "The table: a row for each run, a column for each swept option and each counter",
        .heading = "Sweeps"},
    [OPTION_JOBS] = {"jobs", "N", VALUE_COUNT, AT(jobs), IN_SWEEP | IN_VERIFY, NULL,
        .help = "Runs at a time (default one for each core)",
        .least = 1, .most = 4096},
    [OPTION_LRU_CURVE] = {"lru-curve", NULL, VALUE_FLAG, AT(lru_curve), IN_SWEEP, NULL,
        .help = "LRU's faults for every number of frames, from one pass; counts without timing"},
    [OPTION_SLURM] = {"slurm", NULL, VALUE_FLAG, AT(slurm), IN_SWEEP, NULL,
        .help = "Submit the runs as a Slurm job array, and merge the results"},
    [OPTION_SLURM_TASK] = {"slurm-task", "TASK", VALUE_TEXT, AT(slurm_task), IN_SWEEP | HIDDEN, NULL,
        .help = "Do one task of such a job array"},
};
/* clang-format on */

const struct option_info *option_info(enum option_id id)
{
    return &table[id];
}

bool option_names_files(enum option_id id)
{
    return table[id].type == VALUE_PATH || table[id].type == VALUE_POLICY;
}

bool option_find(const char *name, enum option_id *id, struct error *error)
{
    struct nearest nearest = nearest_to(name);

    for (*id = 0; *id < OPTION_COUNT; ++*id) {
        if (strcmp(table[*id].name, name) == 0)
            return true;
        if (!(table[*id].traits & HIDDEN))
            nearest_consider(&nearest, table[*id].name);
    }
    if (nearest.word)
        return fail(error, "unknown option --%.100s; did you mean --%s?", name, nearest.word);
    return fail(error, "unknown option --%.100s; `mmulab --help` lists the options", name);
}
