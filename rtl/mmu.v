`include "mmu_defs.vh"

// The memory-management unit. It registers one request or command at a time and hands it to the
// translator that MODE selects. docs/hardware.md gives the behaviour of every pin.
module mmu #(
    // sv32, sv39, sv48, sv57, flat, x86-32, registers or base-limit
    parameter `NAME MODE               = "sv39",
    parameter       PAGE_BITS          = 12,
    parameter       ADDRESS_BITS       = 32,          // virtual; in flat and registers only
    parameter       ASID_BITS          = MODE == "sv32" ? 9 : 16,
    parameter `NAME WALKER             = "hardware",  // or software
    parameter       TLB_ENTRIES        = 16,          // 0: none
    parameter       TLB_WAYS           = 0,           // 0: fully associative
    parameter `NAME TLB_POLICY         = "lru",       // or fifo, plru, random
    parameter       L2_TLB_ENTRIES     = 0,
    parameter       L2_TLB_WAYS        = 0,
    parameter       WALK_CACHE_ENTRIES = 0,           // for each level above the last
    parameter       CACHE_BYTES        = 0,           // 0: no data cache
    parameter       CACHE_WAYS         = 1,
    parameter       CACHE_LINE_BYTES   = 1,
    // These follow from MODE: leave them alone.
    parameter       XLEN               = `XLEN_OF(MODE),
    parameter       PA_BITS            = `PA_BITS_OF(MODE)
) (
    input  wire                          clk_i,
    input  wire                          rst_i,
    // The context, sampled with each request
    input  wire [                   3:0] mode_i,
    input  wire [           PA_BITS-1:0] root_i,
    input  wire [              XLEN-1:0] length_i,
    input  wire [         ASID_BITS-1:0] asid_i,
    input  wire                          user_i,
    input  wire                          sum_i,
    input  wire                          mxr_i,
    input  wire                          update_ad_i,
    // The processor's request
    input  wire                          req_valid_i,
    output wire                          req_ready_o,
    input  wire [              XLEN-1:0] req_va_i,
    input  wire [                   1:0] req_op_i,
    input  wire [                   7:0] req_data_i,
    // Its answer
    output wire                          resp_valid_o,
    input  wire                          resp_ready_i,
    output wire [                   1:0] resp_outcome_o,
    output wire [                   3:0] resp_cause_o,
    output wire [              XLEN-1:0] resp_va_o,
    output wire [           PA_BITS-1:0] resp_pa_o,
    output wire [                   7:0] resp_data_o,
    output wire                          resp_tlb_hit_o,
    output wire                          resp_l2_tlb_hit_o,
    output wire                          resp_walk_cache_hit_o,
    output wire                          resp_cache_hit_o,
    // The OS's commands: fence, write an entry, read a register
    input  wire                          cmd_valid_i,
    output wire                          cmd_ready_o,
    input  wire [                   1:0] cmd_op_i,
    input  wire                          cmd_by_va_i,
    input  wire                          cmd_by_asid_i,
    input  wire [              XLEN-1:0] cmd_va_i,
    input  wire [         ASID_BITS-1:0] cmd_asid_i,
    input  wire [                   2:0] cmd_level_i,
    input  wire [              XLEN-1:0] cmd_pte_i,
    output wire [              XLEN-1:0] cmd_pte_o,
    // The walker's port to memory
    output wire                          mem_req_valid_o,
    input  wire                          mem_req_ready_i,
    output wire                          mem_req_write_o,
    output wire [           PA_BITS-1:0] mem_req_addr_o,
    output wire [              XLEN-1:0] mem_req_expect_o,
    output wire [              XLEN-1:0] mem_req_data_o,
    input  wire                          mem_resp_valid_i,
    input  wire                          mem_resp_error_i,
    input  wire                          mem_resp_changed_i,
    input  wire [              XLEN-1:0] mem_resp_data_i,
    // The data cache's port to memory
    output wire                          data_req_valid_o,
    input  wire                          data_req_ready_i,
    output wire                          data_req_write_o,
    output wire [           PA_BITS-1:0] data_req_addr_o,
    output wire [                   7:0] data_req_data_o,
    input  wire                          data_resp_valid_i,
    input  wire                          data_resp_error_i,
    input  wire [8*CACHE_LINE_BYTES-1:0] data_resp_line_i,
    // Writes to memory that went around the data cache
    input  wire                          snoop_valid_i,
    input  wire [           PA_BITS-1:0] snoop_addr_i
);
  `include "parameter_checks.vh"

  localparam [1:0] IDLE = 2'd0, TRANSLATE = 2'd1, COMMAND = 2'd2;

  // The request or command in hand

  reg [          1:0] state_q;
  reg [     XLEN-1:0] va_q;
  reg [ASID_BITS-1:0] asid_q;

  reg [          3:0] mode_q;
  reg [  PA_BITS-1:0] root_q;
  reg [     XLEN-1:0] length_q;
  reg [          7:0] data_q;
  reg store_q, fetch_q, user_q, sum_q, mxr_q, update_ad_q;

  reg [          1:0] cmd_op_q;
  reg [          2:0] cmd_level_q;
  reg [     XLEN-1:0] cmd_pte_q;
  reg by_va_q, by_asid_q;

  wire taken = resp_valid_o && resp_ready_i;
  wire free = state_q == IDLE || taken;
  wire accept = free && (cmd_valid_i || req_valid_i);
  wire [XLEN-1:0] next_va = cmd_valid_i ? cmd_va_i : req_va_i;
  wire [ASID_BITS-1:0] next_asid = cmd_valid_i ? cmd_asid_i : asid_i;

  assign cmd_ready_o = free;
  assign req_ready_o = free && !cmd_valid_i;

  always @(posedge clk_i) begin
    if (rst_i || state_q == COMMAND) state_q <= IDLE;
    else if (free) state_q <= cmd_valid_i ? COMMAND : req_valid_i ? TRANSLATE : IDLE;

    if (accept) begin
      va_q   <= next_va;
      asid_q <= next_asid;
    end
    if (free && cmd_valid_i) begin
      cmd_op_q    <= cmd_op_i;
      cmd_level_q <= cmd_level_i;
      cmd_pte_q   <= cmd_pte_i;
      by_va_q     <= cmd_by_va_i;
      by_asid_q   <= cmd_by_asid_i;
    end else if (free && req_valid_i) begin
      store_q     <= req_op_i == `OP_STORE;
      fetch_q     <= req_op_i == `OP_FETCH;
      data_q      <= req_data_i;
      mode_q      <= mode_i;
      root_q      <= root_i;
      length_q    <= length_i;
      user_q      <= user_i;
      sum_q       <= sum_i;
      mxr_q       <= mxr_i;
      update_ad_q <= update_ad_i;
    end
  end

  wire bare = state_q == TRANSLATE && mode_q == 4'd0;
  wire translate = state_q == TRANSLATE && mode_q != 4'd0;
  wire fence = state_q == COMMAND && cmd_op_q == `CMD_FENCE;
  wire write = state_q == COMMAND && cmd_op_q == `CMD_WRITE;

  // The translator

  wire               translator_valid;
  wire [        1:0] translator_outcome;
  wire [PA_BITS-1:0] translator_pa;

  generate
    if (MODE == "base-limit") begin : g_base_limit
      base_limit #(
          .XLEN   (XLEN),
          .PA_BITS(PA_BITS)
      ) base_limit (
          .base_i   (root_q),
          .limit_i  (length_q),
          .va_i     (va_q),
          .outcome_o(translator_outcome),
          .pa_o     (translator_pa)
      );
    end

    if (MODE == "registers") begin : g_registers
      register_table #(
          .PAGE_BITS   (PAGE_BITS),
          .ADDRESS_BITS(ADDRESS_BITS),
          .PA_BITS     (PA_BITS)
      ) register_table (
          .clk_i      (clk_i),
          .rst_i      (rst_i),
          .va_i       (va_q),
          .translate_i(translate),
          .store_i    (store_q),
          .fetch_i    (fetch_q),
          .user_i     (user_q),
          .sum_i      (sum_q),
          .mxr_i      (mxr_q),
          .update_ad_i(update_ad_q),
          .outcome_o  (translator_outcome),
          .pa_o       (translator_pa),
          .write_i    (write),
          .write_pte_i(cmd_pte_q),
          .pte_o      (cmd_pte_o)
      );
    end else begin : g_no_registers
      assign cmd_pte_o = 0;
    end

    if (MODE == "base-limit" || MODE == "registers") begin : g_no_paging
      assign translator_valid = translate;
      assign resp_tlb_hit_o = translate;
      assign {resp_l2_tlb_hit_o, resp_walk_cache_hit_o} = 0;
      assign {mem_req_valid_o, mem_req_write_o} = 0;
      assign {mem_req_addr_o, mem_req_expect_o, mem_req_data_o} = 0;
    end else begin : g_paging
      paging #(
          .MODE              (MODE),
          .PAGE_BITS         (PAGE_BITS),
          .ADDRESS_BITS      (ADDRESS_BITS),
          .ASID_BITS         (ASID_BITS),
          .WALKER            (WALKER),
          .TLB_ENTRIES       (TLB_ENTRIES),
          .TLB_WAYS          (TLB_WAYS),
          .TLB_POLICY        (TLB_POLICY),
          .L2_TLB_ENTRIES    (L2_TLB_ENTRIES),
          .L2_TLB_WAYS       (L2_TLB_WAYS),
          .WALK_CACHE_ENTRIES(WALK_CACHE_ENTRIES)
      ) paging (
          .clk_i             (clk_i),
          .rst_i             (rst_i),
          .next_i            (accept),
          .next_va_i         (next_va),
          .next_asid_i       (next_asid),
          .va_i              (va_q),
          .asid_i            (asid_q),
          .translate_i       (translate),
          .store_i           (store_q),
          .fetch_i           (fetch_q),
          .mode_i            (mode_q),
          .root_i            (root_q),
          .length_i          (length_q),
          .user_i            (user_q),
          .sum_i             (sum_q),
          .mxr_i             (mxr_q),
          .update_ad_i       (update_ad_q),
          .valid_o           (translator_valid),
          .taken_i           (taken),
          .outcome_o         (translator_outcome),
          .pa_o              (translator_pa),
          .tlb_hit_o         (resp_tlb_hit_o),
          .l2_tlb_hit_o      (resp_l2_tlb_hit_o),
          .walk_cache_hit_o  (resp_walk_cache_hit_o),
          .fence_i           (fence),
          .fence_by_va_i     (by_va_q),
          .fence_by_asid_i   (by_asid_q),
          .write_i           (write),
          .write_level_i     (cmd_level_q),
          .write_pte_i       (cmd_pte_q),
          .mem_req_valid_o   (mem_req_valid_o),
          .mem_req_ready_i   (mem_req_ready_i),
          .mem_req_write_o   (mem_req_write_o),
          .mem_req_addr_o    (mem_req_addr_o),
          .mem_req_expect_o  (mem_req_expect_o),
          .mem_req_data_o    (mem_req_data_o),
          .mem_resp_valid_i  (mem_resp_valid_i),
          .mem_resp_error_i  (mem_resp_error_i),
          .mem_resp_changed_i(mem_resp_changed_i),
          .mem_resp_data_i   (mem_resp_data_i)
      );
    end
  endgenerate

  // Bare, where the virtual address is the physical one

  wire [63:0] bare_pa = {{64 - XLEN{1'b0}}, va_q};
  wire [ 1:0] bare_outcome = bare_pa >> PA_BITS == 0 ? `OUTCOME_DONE : `OUTCOME_ACCESS_FAULT;

  wire        translated = bare || translator_valid;
  wire [ 1:0] outcome = bare ? bare_outcome : translator_outcome;

  assign resp_pa_o = bare ? bare_pa[PA_BITS-1:0] : translator_pa;

  // The data access, if there is a cache to make it

  generate
    if (CACHE_BYTES > 0 && CACHE_WAYS > 0 && CACHE_LINE_BYTES > 0) begin : g_cache
      wire access = translated && outcome == `OUTCOME_DONE;
      wire finished, refused;

      data_cache #(
          .BYTES     (CACHE_BYTES),
          .WAYS      (CACHE_WAYS),
          .LINE_BYTES(CACHE_LINE_BYTES),
          .PA_BITS   (PA_BITS)
      ) data_cache (
          .clk_i            (clk_i),
          .rst_i            (rst_i),
          .access_i         (access),
          .va_i             (va_q[31:0]),
          .pa_i             (resp_pa_o),
          .store_i          (store_q),
          .data_i           (data_q),
          .valid_o          (finished),
          .taken_i          (taken),
          .refused_o        (refused),
          .hit_o            (resp_cache_hit_o),
          .data_o           (resp_data_o),
          .data_req_valid_o (data_req_valid_o),
          .data_req_ready_i (data_req_ready_i),
          .data_req_write_o (data_req_write_o),
          .data_req_addr_o  (data_req_addr_o),
          .data_req_data_o  (data_req_data_o),
          .data_resp_valid_i(data_resp_valid_i),
          .data_resp_error_i(data_resp_error_i),
          .data_resp_line_i (data_resp_line_i),
          .snoop_i          (snoop_valid_i),
          .snoop_addr_i     (snoop_addr_i),
          .pte_written_i    (mem_resp_valid_i && mem_req_write_o),
          .pte_addr_i       (mem_req_addr_o)
      );

      assign resp_valid_o   = access ? finished : translated;
      assign resp_outcome_o = refused ? `OUTCOME_ACCESS_FAULT : outcome;
    end else begin : g_no_cache
      assign resp_valid_o = translated;
      assign resp_outcome_o = outcome;
      assign {resp_cache_hit_o, resp_data_o} = 0;
      assign {data_req_valid_o, data_req_write_o, data_req_addr_o, data_req_data_o} = 0;
    end
  endgenerate

  // The trap, which always speaks of the processor's access and never of the walker's

  wire [3:0] page_fault_cause = fetch_q ? 4'd12 : store_q ? 4'd15 : 4'd13;
  wire [3:0] access_fault_cause = fetch_q ? 4'd1 : store_q ? 4'd7 : 4'd5;

  assign resp_va_o = va_q;
  assign resp_cause_o = resp_outcome_o == `OUTCOME_DONE ? 4'd0 :
      resp_outcome_o == `OUTCOME_ACCESS_FAULT ? access_fault_cause : page_fault_cause;
endmodule
