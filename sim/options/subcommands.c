#include "sim/options/subcommands.h"

const struct subcommand_info *subcommand_info(enum subcommand subcommand)
{
    static const struct subcommand_info subcommands[SUBCOMMAND_COUNT] = {
        [SUBCOMMAND_RUN] =
            {"run", "FILE... | - | --refs PAGES | -- PROGRAM ARGS...",
             "Simulate a workload and report its effective access time",
             "Each FILE is a trace, which is one process, or a scenario (.scn); - is standard "
             "input. After --, a program is traced as it runs. Sizes take K, M or G; times take "
             "ns, us, ms or s. A flag is turned off with =off.",
             "mmulab run --refs \"1 2 3 4 1 2 5 1 2 3 4 5\" --frames 3 --policy fifo --explain\n"
             "mmulab run --frames 32 --wave gcc.fst gcc.trace.gz\n"
             "mmulab run -- ls /\n"},
        [SUBCOMMAND_SWEEP] =
            {"sweep", "FILE... | --refs PAGES", "Run a workload for every combination of values",
             "The value of an option that shapes the machine may be a list (8,16,32) or a range "
             "(1..64). An interrupted sweep resumes when it is run again.",
             "mmulab sweep --frames 1..64 --policy fifo,lru,opt --plot faults.svg gcc.trace\n"},
        [SUBCOMMAND_BOOT] =
            {"boot", "KERNEL",
             "Run a RISC-V kernel on a hart whose every access goes through the MMU",
             "KERNEL is an ELF file or a Linux Image. The board has the addresses of QEMU's virt, "
             "and its console is standard input and output. Ctrl-C ends the run, and Ctrl-] sends "
             "a Ctrl-C to the guest. `mmulab-linux` builds a Linux kernel and boots it.",
             "mmulab boot --check-fences --explain-faults kernel.elf\n"
             "mmulab boot --memory 16M --initrd initrd.cpio --drive swap.img Image\n"},
        [SUBCOMMAND_CHECK] = {"check", "FILE.vec", "Check the MMU against a file of test vectors",
                              "Each vector is a page table, an access and the answer that the MMU "
                              "must give. The last line is \"N passed, N failed\".",
                              "mmulab check --rtl my-modules open.vec\n"},
        [SUBCOMMAND_VERIFY] =
            {"verify", "[CHECK...]",
             "Judge a design by the rules of translation, whatever its timing or victims",
             "It runs test vectors, directed cases and random traffic. With no hardware option it "
             "covers every mode and variant. Each CHECK picks the checks with that word in their "
             "names. A failure is cut down to a short story, and leaves a "
             "waveform. The last line is \"N passed, N failed\".",
             "mmulab verify --rtl my-modules\n"
             "mmulab verify --rtl my-modules --mode sv39 --tlb 4\n"},
        [SUBCOMMAND_SYNTH] = {"synth", "", "Measure a design's size and speed on an FPGA",
                              "Yosys and nextpnr map it to an iCE40 HX8K, and the result is kept "
                              "in the cache. The last line is \"lut4=N ff=N mhz=X\".",
                              "mmulab synth --mode sv32 --tlb 8 --rtl my-modules\n"},
    };

    return &subcommands[subcommand];
}
