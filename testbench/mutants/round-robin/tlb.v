`include "mmu_defs.vh"

// A correct TLB that is unlike ours wherever the rules allow, which `mmulab verify` must accept. It
// has no sets, takes its victims in turn even if others are empty, prefers the highest of several
// matches, keeps no entry global, and fences every ASID when it is given an address.
module tlb #(
    parameter       ENTRIES    = 16,
    parameter       WAYS       = ENTRIES,
    parameter `NAME POLICY     = "lru",
    parameter       VPN_BITS   = 27,
    parameter       PPN_BITS   = 44,
    parameter       ASID_BITS  = 16,
    parameter       LEVEL_BITS = 9,
    parameter       SET_SHIFT  = 0
) (
    input  wire                 clk_i, rst_i,
    input  wire                 next_i, lookup_i, write_i, fence_i, fence_by_va_i, fence_by_asid_i,
    input  wire [ VPN_BITS-1:0] next_vpn_i, vpn_i,
    input  wire [ASID_BITS-1:0] next_asid_i, asid_i,
    output reg                  hit_o,
    output wire [          2:0] level_o,
    output wire [ PPN_BITS-1:0] ppn_o,
    output wire `FLAGS          flags_o,
    input  wire [          2:0] write_level_i,
    input  wire [ PPN_BITS-1:0] write_ppn_i,
    input  wire `FLAGS          write_flags_i
);
  reg [  ENTRIES-1:0] valid_q;
  reg [ VPN_BITS-1:0] vpn_q  [0:ENTRIES-1];
  reg [ASID_BITS-1:0] asid_q [0:ENTRIES-1];
  reg [          2:0] level_q[0:ENTRIES-1];
  reg [ PPN_BITS-1:0] ppn_q  [0:ENTRIES-1];
  reg `FLAGS          flags_q[0:ENTRIES-1];

  reg [ENTRIES-1:0] fenced;
  reg holds;
  integer turn_q, chosen, entry;

  always @* begin
    hit_o  = 1'b0;
    chosen = turn_q;
    for (entry = 0; entry < ENTRIES; entry = entry + 1) begin
      holds = (vpn_q[entry] ^ vpn_i) >> level_q[entry] * LEVEL_BITS == 0;
      fenced[entry] = fence_by_va_i ? holds : !fence_by_asid_i || asid_q[entry] == asid_i;
      if (lookup_i && valid_q[entry] && holds && asid_q[entry] == asid_i) begin
        hit_o  = 1'b1;
        chosen = entry;
      end
    end
  end

  assign {level_o, ppn_o, flags_o} = {level_q[chosen], ppn_q[chosen], flags_q[chosen]};

  always @(posedge clk_i) begin
    if (write_i) begin
      valid_q[chosen] <= 1'b1;
      vpn_q[chosen]   <= vpn_i;
      asid_q[chosen]  <= asid_i;
      level_q[chosen] <= write_level_i;
      ppn_q[chosen]   <= write_ppn_i;
      flags_q[chosen] <= write_flags_i;
      if (!hit_o) turn_q <= (turn_q + 1) % ENTRIES;
    end
    if (fence_i) valid_q <= valid_q & ~fenced;
    if (rst_i) {valid_q, turn_q} <= 0;
  end
endmodule
