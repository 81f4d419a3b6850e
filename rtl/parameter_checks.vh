// The rules for the parameters of `mmu`, which includes this file.
//
// Verilog-2005 has no $error. A broken rule instead instantiates a module that does not exist, so
// every tool stops elaborating and prints that module's name, which is the rule.
`define REQUIRE(condition, rule) if (!(condition)) begin : rule rule stop (); end
`define POWER_OF_TWO(number) ((number) > 0 && ((number) & ((number) - 1)) == 0)
`define WAYS_FIT(ways, entries) ((ways) == 0 || ((ways) > 0 && (entries) % (ways) == 0))

localparam TREE = `LEVELS_OF(MODE) > 1, ONE_TABLE = MODE == "flat" || MODE == "registers";
localparam CACHE_WAY_BYTES = CACHE_WAYS > 0 ? CACHE_BYTES / CACHE_WAYS : 1;

generate
  `REQUIRE(TREE || ONE_TABLE || MODE == "base-limit",
           MODE_must_be_sv32_sv39_sv48_sv57_flat_x86_32_registers_or_base_limit)
  `REQUIRE(XLEN == `XLEN_OF(MODE), XLEN_follows_from_MODE_and_must_be_left_alone)
  `REQUIRE(PA_BITS == `PA_BITS_OF(MODE), PA_BITS_follows_from_MODE_and_must_be_left_alone)

  `REQUIRE(!TREE || (PAGE_BITS >= 12 && PAGE_BITS <= 30), PAGE_BITS_must_be_12_to_30_in_this_mode)
  `REQUIRE(!ONE_TABLE || (PAGE_BITS >= 4 && PAGE_BITS <= 30), PAGE_BITS_must_be_4_to_30)
  `REQUIRE(!ONE_TABLE || (ADDRESS_BITS > PAGE_BITS && ADDRESS_BITS <= 64),
           ADDRESS_BITS_must_be_above_PAGE_BITS_and_at_most_64)
  `REQUIRE(MODE != "registers" || ADDRESS_BITS <= PAGE_BITS + 12,
           ADDRESS_BITS_must_be_at_most_PAGE_BITS_plus_12_in_registers)
  `REQUIRE(ASID_BITS >= 1, ASID_BITS_must_be_at_least_1)

  `REQUIRE(WALKER == "hardware" || WALKER == "software", WALKER_must_be_hardware_or_software)
  `REQUIRE(WALKER != "software" || TLB_ENTRIES > 0 || L2_TLB_ENTRIES > 0,
           TLB_ENTRIES_must_be_at_least_1_when_WALKER_is_software)
  `REQUIRE(TLB_ENTRIES >= 0, TLB_ENTRIES_must_not_be_negative)
  `REQUIRE(`WAYS_FIT(TLB_WAYS, TLB_ENTRIES), TLB_WAYS_must_divide_TLB_ENTRIES)
  `REQUIRE(TLB_POLICY == "lru" || TLB_POLICY == "fifo" || TLB_POLICY == "plru" ||
           TLB_POLICY == "random", TLB_POLICY_must_be_lru_fifo_plru_or_random)
  `REQUIRE(L2_TLB_ENTRIES >= 0, L2_TLB_ENTRIES_must_not_be_negative)
  `REQUIRE(`WAYS_FIT(L2_TLB_WAYS, L2_TLB_ENTRIES), L2_TLB_WAYS_must_divide_L2_TLB_ENTRIES)
  `REQUIRE(WALK_CACHE_ENTRIES >= 0, WALK_CACHE_ENTRIES_must_not_be_negative)

  `REQUIRE(CACHE_BYTES >= 0, CACHE_BYTES_must_not_be_negative)
  `REQUIRE(`POWER_OF_TWO(CACHE_LINE_BYTES), CACHE_LINE_BYTES_must_be_a_power_of_two)
  if (CACHE_BYTES > 0) begin : g_cache_checks
    `REQUIRE(CACHE_WAY_BYTES * CACHE_WAYS == CACHE_BYTES && `POWER_OF_TWO(CACHE_WAY_BYTES),
             CACHE_BYTES_must_be_CACHE_WAYS_times_a_power_of_two)
    `REQUIRE(CACHE_LINE_BYTES <= CACHE_WAY_BYTES, CACHE_LINE_BYTES_must_fit_in_a_way_of_the_cache)
    `REQUIRE(MODE == "base-limit" || CACHE_WAY_BYTES <= 1 << (TREE ? 12 : PAGE_BITS),
             CACHE_BYTES_over_CACHE_WAYS_must_be_no_larger_than_a_page)
  end
endgenerate

`undef REQUIRE
`undef POWER_OF_TWO
`undef WAYS_FIT
