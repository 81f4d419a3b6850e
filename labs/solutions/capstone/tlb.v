// A TLB with only what pager.c uses: one address space, small pages, at most 1,024 frames, and
// every permission. It replaces entries in turn.
module tlb #(
    parameter            ENTRIES    = 4,
    parameter [8*10-1:0] POLICY     = "fifo",
    parameter            VPN_BITS   = 20,
    parameter            PPN_BITS   = 22,
    parameter            ASID_BITS  = 9,
    parameter            LEVEL_BITS = 10,
    parameter            WAYS       = ENTRIES,
    parameter            SET_SHIFT  = 0
) (
    input  wire                 clk_i,
    input  wire                 rst_i,
    input  wire                 next_i,
    input  wire [ VPN_BITS-1:0] next_vpn_i,
    input  wire [ASID_BITS-1:0] next_asid_i,
    input  wire [ VPN_BITS-1:0] vpn_i,
    input  wire [ASID_BITS-1:0] asid_i,
    input  wire                 lookup_i,
    output wire                 hit_o,
    output wire [          2:0] level_o,
    output wire [ PPN_BITS-1:0] ppn_o,
    output wire [          5:0] flags_o,
    input  wire                 write_i,
    input  wire [          2:0] write_level_i,
    input  wire [ PPN_BITS-1:0] write_ppn_i,
    input  wire [          5:0] write_flags_i,
    input  wire                 fence_i,
    input  wire                 fence_by_va_i,
    input  wire                 fence_by_asid_i
);
  localparam FRAME_BITS = 10, DIRTY = 5;

  reg  [ ENTRIES-1:0] valid_q, turn_q;  // turn_q has one bit set
  reg  [VPN_BITS-1:0] vpn_q  [0:ENTRIES-1];
  reg  [FRAME_BITS:0] entry_q[0:ENTRIES-1];  // D, and the frame
  reg  [ ENTRIES-1:0] matching;
  reg  [FRAME_BITS:0] found;
  integer n;

  // A page is never in two entries, so the lookup needs no priority.
  always @* begin
    found = 0;
    for (n = 0; n < ENTRIES; n = n + 1) begin
      matching[n] = valid_q[n] && vpn_q[n] == vpn_i;
      found = found | (matching[n] ? entry_q[n] : 0);
    end
  end

  assign hit_o   = lookup_i && |matching;
  assign level_o = 0;
  assign ppn_o   = found[FRAME_BITS-1:0];
  assign flags_o = {found[FRAME_BITS], 5'b01111};

  // A write drops the page's old entry and takes the next in turn. Any fence drops everything.
  always @(posedge clk_i) begin
    if (write_i) begin
      for (n = 0; n < ENTRIES; n = n + 1)
        if (turn_q[n]) begin
          vpn_q[n]   <= vpn_i;
          entry_q[n] <= {write_flags_i[DIRTY], write_ppn_i[FRAME_BITS-1:0]};
        end
      valid_q <= valid_q & ~matching | turn_q;
      turn_q  <= turn_q << 1 | turn_q >> ENTRIES - 1;
    end
    if (fence_i || rst_i) valid_q <= 0;
    if (rst_i) turn_q <= 1;
  end
endmodule
