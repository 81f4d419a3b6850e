`include "mmu_defs.vh"

// Walks a page table, from the root's level down to level 0, and sets A and D on the way.
module walker #(
    parameter `NAME MODE     = "sv39",
    parameter       VPN_BITS = 27,
    parameter       PPN_BITS = 44,
    parameter       XLEN     = `XLEN_OF(MODE),
    parameter       PA_BITS  = `PA_BITS_OF(MODE)
) (
    input  wire                clk_i,
    input  wire                rst_i,
    // The access. All of it holds from the first cycle of walk_i until taken_i.
    input  wire                walk_i,
    input  wire [VPN_BITS-1:0] vpn_i,
    input  wire                store_i,
    input  wire                update_ad_i,
    // The table to start from. It is there only while starting_o is high.
    output wire                starting_o,
    input  wire [ PA_BITS-1:0] start_table_i,
    input  wire [         2:0] start_level_i,
    input  wire `FLAGS         start_flags_i,
    // The PTE in hand. allowed_i says whether flags_o allow the access.
    output wire                following_o,
    output wire                leaf_o,
    output wire [         2:0] level_o,
    output wire [PPN_BITS-1:0] ppn_o,
    output wire `FLAGS         flags_o,
    input  wire                allowed_i,
    // The end of the walk, which holds until it is taken
    output wire                valid_o,
    input  wire                taken_i,
    output wire [         1:0] outcome_o,
    // Memory
    output wire                mem_req_valid_o,
    input  wire                mem_req_ready_i,
    output wire                mem_req_write_o,
    output wire [ PA_BITS-1:0] mem_req_addr_o,
    output wire [    XLEN-1:0] mem_req_expect_o,
    output wire [    XLEN-1:0] mem_req_data_o,
    input  wire                mem_resp_valid_i,
    input  wire                mem_resp_error_i,
    input  wire                mem_resp_changed_i,
    input  wire [    XLEN-1:0] mem_resp_data_i
);
  localparam X86 = MODE == "x86-32";
  localparam LEVEL_BITS = `LEVEL_BITS_OF(MODE);  // of the page number, for each level
  localparam PTE_BYTES = XLEN / 8;
  localparam TABLE_ALIGNMENT = LEVEL_BITS == 0 ? 3 : 12;

  localparam [2:0] IDLE = 3'd0, READ = 3'd1, CHECK = 3'd2, WRITE = 3'd3, ANSWER = 3'd4;

  reg [        2:0] state_q;
  reg [PA_BITS-1:0] table_q;         // the table that is being read,
  reg [        2:0] level_q;         // its level,
  reg `FLAGS        parent_flags_q;  // and the flags of the pointer that led to it
  reg [   XLEN-1:0] pte_q;
  reg [        1:0] outcome_q;

  // What pte_q means. If it is neither a leaf nor a pointer, it is a page fault.

  wire leaf, pointer, needs_update;
  wire [XLEN-1:0] updated_pte;

  pte_decode #(
      .MODE    (MODE),
      .PPN_BITS(PPN_BITS)
  ) pte_decode (
      .pte_i         (pte_q),
      .level_i       (level_q),
      .parent_flags_i(parent_flags_q),
      .leaf_o        (leaf),
      .pointer_o     (pointer),
      .ppn_o         (ppn_o),
      .flags_o       (flags_o)
  );

  ad_update #(
      .XLEN         (XLEN),
      .A_BIT        (X86 ? 5 : 6),
      .D_BIT        (X86 ? 6 : 7),
      .MARK_POINTERS(X86 ? 1 : 0)
  ) ad_update (
      .pte_i   (pte_q),
      .leaf_i  (leaf),
      .store_i (store_i),
      .needed_o(needs_update),
      .pte_o   (updated_pte)
  );

  // The outputs that tell the TLB and the walk cache what to keep

  assign starting_o  = state_q == IDLE && walk_i;
  assign following_o = state_q == CHECK && pointer && !needs_update;
  assign leaf_o      = state_q == ANSWER && outcome_q == `OUTCOME_DONE;
  assign level_o     = level_q;
  assign valid_o     = state_q == ANSWER;
  assign outcome_o   = outcome_q;

  // Where the PTE is. With LEVEL_BITS 0 there is one table, and the whole page number indexes it.

  /* verilator lint_off WIDTH */
  wire [PA_BITS-1:0] first_table = start_table_i >> TABLE_ALIGNMENT << TABLE_ALIGNMENT;
  wire [PA_BITS-1:0] next_table = {ppn_o, 12'd0};
  // STEP 1: the address of this level's PTE for vpn_i, in the table at table_q.
  assign mem_req_addr_o = table_q;
  /* verilator lint_on WIDTH */

  // STEP 2: ask memory for a read in READ. STEP 4: and for a compare-and-write in WRITE.
  // Each request must be accepted exactly once, so you will need a register of your own.
  assign mem_req_valid_o  = 1'b0;
  assign mem_req_write_o  = 1'b0;
  assign mem_req_expect_o = 0;
  assign mem_req_data_o   = 0;

  task answer(input [1:0] outcome);
    begin
      outcome_q <= outcome;
      state_q   <= ANSWER;
    end
  endtask

  always @(posedge clk_i) begin
    case (state_q)
      IDLE:
      if (walk_i) begin
        table_q        <= first_table;
        level_q        <= start_level_i;
        parent_flags_q <= start_flags_i;
        state_q        <= READ;
      end

      // STEP 2: wait for the PTE.
      READ: state_q <= CHECK;

      // STEP 3: act on it. A pointer leads to next_table. STEP 4: A and D.
      CHECK: answer(`OUTCOME_PAGE_FAULT);

      // STEP 4: wait for the write. STEP 5: it may be refused, or find that the PTE has changed.
      WRITE: state_q <= CHECK;

      default: if (taken_i) state_q <= IDLE;
    endcase
    if (rst_i) state_q <= IDLE;
  end
endmodule
