// Tries the lab's TLB by itself, one rule at a time. labs/verilog.sh reads what it prints.
module bench;
  parameter ENTRIES = 4, VPN_BITS = 27, PPN_BITS = 44, ASID_BITS = 16, LEVEL_BITS = 9;

  localparam [5:0] PRIVATE = 6'b101011, GLOBAL = 6'b010101;
  localparam [63:0] SPAN = 1 << LEVEL_BITS;  // small pages in one at level 1
  localparam [63:0] TOP_PAGE = 64'd1 << VPN_BITS - 1, TOP_FRAME = 64'd1 << PPN_BITS - 1;
  localparam [63:0] TOP_ASID = 1 << ASID_BITS - 1;
  localparam TOP_LEVEL = VPN_BITS / LEVEL_BITS - 1;
  localparam [63:0] TOP_SPAN = 64'd1 << TOP_LEVEL * LEVEL_BITS;

  reg clk = 0, rst, lookup, write, fence, by_va, by_asid;
  reg [VPN_BITS-1:0] vpn = 0;
  reg [ASID_BITS-1:0] asid = 0;
  reg [2:0] level = 0;
  reg [PPN_BITS-1:0] ppn = 0;
  reg [5:0] flags = 0;
  wire hit;
  wire [2:0] level_found;
  wire [PPN_BITS-1:0] ppn_found;
  wire [5:0] flags_found;
  integer n;

  tlb tlb (
      .clk_i(clk), .rst_i(rst), .vpn_i(vpn), .asid_i(asid),
      .next_i(1'b0), .next_vpn_i({VPN_BITS{1'b0}}), .next_asid_i({ASID_BITS{1'b0}}),
      .lookup_i(lookup), .hit_o(hit), .level_o(level_found), .ppn_o(ppn_found),
      .flags_o(flags_found),
      .write_i(write), .write_level_i(level), .write_ppn_i(ppn), .write_flags_i(flags),
      .fence_i(fence), .fence_by_va_i(by_va), .fence_by_asid_i(by_asid)
  );

  task tick;
    begin
      #1 clk = 1;
      #1 {clk, rst, lookup, write, fence, by_va, by_asid} = 0;
    end
  endtask

  task reset;
    begin
      $display("step reset");
      {rst, lookup, write, fence, by_va, by_asid} = 6'b100000;
      tick;
    end
  endtask

  task put(input [VPN_BITS-1:0] page, input [ASID_BITS-1:0] space, input [2:0] size,
           input [PPN_BITS-1:0] frame, input [5:0] bits);
    begin
      $display("step write page 0x%0h, ASID %0d: level %0d, frame 0x%0h, flags %b%0s", page, space,
               size, frame, bits, bits == GLOBAL ? " (global)" : "");
      {lookup, write, vpn, asid, level, ppn, flags} = {2'b11, page, space, size, frame, bits};
      tick;
    end
  endtask

  task flush(input with_page, input [VPN_BITS-1:0] page, input with_space,
             input [ASID_BITS-1:0] space);
    begin
      $display("step fence with fence_by_va_i=%b, page 0x%0h, fence_by_asid_i=%b, ASID %0d",
               with_page, page, with_space, space);
      {fence, by_va, vpn, by_asid, asid} = {1'b1, with_page, page, with_space, space};
      tick;
    end
  endtask

  // The lookup must give this frame. With frame 0 it must miss.
  task gives(input [VPN_BITS-1:0] page, input [ASID_BITS-1:0] space, input [PPN_BITS-1:0] frame);
    begin
      {lookup, vpn, asid} = {1'b1, page, space};
      #1 if (hit !== (frame != 0) || (hit && ppn_found !== frame)) begin
        $write("wrong look up page 0x%0h, ASID %0d: expected ", page, space);
        if (frame == 0) $write("a miss");
        else $write("frame 0x%0h", frame);
        if (hit === 0) $display(", got a miss");
        else $display(", got hit_o=%b and frame 0x%0h", hit, ppn_found);
      end
    end
  endtask

  task has(input [2:0] size, input [5:0] bits);
    if (level_found !== size || flags_found !== bits)
      $display("wrong look up page 0x%0h: expected level %0d and flags %b, got %0d and %b", vpn,
               size, bits, level_found, flags_found);
  endtask

  // Two pages of ASID 1, the first of them in ASID 2 as well, and a global page.
  task fill;
    begin
      reset;
      put(5, 1, 0, 11, PRIVATE);
      put(6, 1, 0, 12, PRIVATE);
      put(5, 2, 0, 13, PRIVATE);
      put(7, 1, 0, 14, GLOBAL);
    end
  endtask

  task leaves(input [3:0] kept);
    begin
      gives(5, 1, kept[3] ? 11 : 0);
      gives(6, 1, kept[2] ? 12 : 0);
      gives(5, 2, kept[1] ? 13 : 0);
      gives(7, 1, kept[0] ? 14 : 0);
    end
  endtask

  task rule(input [8*80-1:0] text);
    $display("rule %0s", text);
  endtask

  initial begin
    reset; put(5, 1, 0, TOP_FRAME + 11, PRIVATE); gives(5, 1, TOP_FRAME + 11); has(0, PRIVATE);
    gives(4, 1, 0); gives(TOP_PAGE + 5, 1, 0);
    rule("a lookup finds the page that was written, with its flags, and no other");

    reset;
    for (n = 1; n <= ENTRIES; n = n + 1) put(n, 1, 0, 16 + n, PRIVATE);
    for (n = 1; n <= ENTRIES; n = n + 1) gives(n, 1, 16 + n);
    lookup = 0;
    #1 if (hit !== 0) $display("wrong lookup_i=0: expected hit_o=0, got %b", hit);
    rule("every entry works, and none hits without lookup_i");

    fill; leaves(4'b1111); gives(6, 2, 0); gives(6, TOP_ASID + 1, 0); gives(7, 2, 14);
    rule("an entry serves only its own ASID, unless it is global");

    fill; put(6, 1, 0, 22, PRIVATE); gives(6, 1, 22); gives(5, 1, 11); gives(7, 1, 14);
    rule("a write to a page that is already there replaces its entry");

    reset; put(SPAN + 'h34, 1, 1, 4 * SPAN, PRIVATE);
    gives(SPAN - 1, 1, 0); gives(2 * SPAN, 1, 0); gives(SPAN, 1, 4 * SPAN);
    gives(2 * SPAN - 1, 1, 4 * SPAN);
    put(2 * TOP_SPAN + 'h34, 1, TOP_LEVEL, TOP_SPAN, PRIVATE);
    gives(3 * TOP_SPAN, 1, 0); gives(3 * TOP_SPAN - 1, 1, TOP_SPAN); has(TOP_LEVEL, PRIVATE);
    rule("a superpage matches every small page inside it");

    reset; put(SPAN + 1, 1, 0, 11, PRIVATE); put(SPAN + 2, 1, 1, 4 * SPAN, PRIVATE);
    gives(SPAN + 1, 1, 11);
    rule("if two entries match, the lower one wins");

    fill; flush(0, 5, 0, 1); leaves(4'b0000); put(5, 1, 0, 11, PRIVATE); leaves(4'b1000);
    rule("a fence with no selector covers everything");

    fill; flush(1, 5, 0, 9); leaves(4'b0101); flush(1, 7, 0, 9); leaves(4'b0100);
    rule("a fence by address covers that page in every ASID");

    fill; flush(0, 9, 1, 1); leaves(4'b0011);
    rule("a fence by ASID covers that ASID, but no global entry");

    fill; flush(1, 5, 1, 1); flush(1, 7, 1, 1); leaves(4'b0111);
    rule("a fence by both covers only what both select");

    reset; put(SPAN, 1, 1, 4 * SPAN, PRIVATE); gives(SPAN, 1, 4 * SPAN);
    flush(1, 2 * SPAN - 1, 0, 1); gives(SPAN, 1, 0);
    rule("a fence anywhere in a superpage covers it");

    fill; leaves(4'b1111); reset; leaves(4'b0000);
    rule("a reset empties it");
    $finish;
  end
endmodule
