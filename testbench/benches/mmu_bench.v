`include "mmu_defs.vh"

// Tests the whole MMU in Sv39, Sv48 and Sv57. The last argument of `gives` and `faults` is the
// number of cycles that the translation must take.
module mmu_bench;
  `include "access.vh"
  `include "riscv.vh"

  mmu_rig #(.MODE("sv57"), .TLB_ENTRIES(4)) rig ();

  integer delay;

  // In Sv39, maps the page at 0x5000 to 0x9000 through tables at 0x1000, 0x2000 and 0x3000.
  task start(input [8*64-1:0] name, input [7:0] bits);
    begin
      rig.start(name);
      rig.poke('h1000, pte('h2000, V));
      rig.poke('h2000, pte('h3000, V));
      rig.poke('h3028, pte('h9000, bits));
    end
  endtask

  initial begin
    start("a miss walks, and the next access hits", PAGE);
    rig.gives(LOAD, 'h5123, 'h9123, 1 + 3 * L);
    rig.hits(4'b0000);
    rig.gives(STORE, 'h5fff, 'h9fff, 1);
    rig.hits(4'b1000);

    start("a store that hits a clean entry sets D", V | R | W);
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 4 * L);
    rig.peek('h3028, pte('h9000, V | R | W | A));
    rig.gives(STORE, 'h5000, 'h9000, 1 + 4 * L);
    rig.hits(4'b1000);
    rig.peek('h3028, pte('h9000, V | R | W | A | D));
    rig.gives(STORE, 'h5000, 'h9000, 1);

    start("with updating off a missing A is a page fault", V | R);
    rig.update_ad_i = 0;
    rig.faults(LOAD, 'h5000, PAGE_FAULT, 13, 1 + 3 * L);
    rig.peek('h3028, pte('h9000, V | R));

    start("a fault fills nothing, and a forbidden hit does not walk", V | R | A);
    rig.faults(STORE, 'h5000, PAGE_FAULT, 15, 1 + 3 * L);
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 3 * L);
    rig.faults(STORE, 'h5000, PAGE_FAULT, 15, 1);
    rig.faults(FETCH, 'h5000, PAGE_FAULT, 12, 1);
    rig.user_i = 1;
    rig.faults(LOAD, 'h5000, PAGE_FAULT, 13, 1);

    start("SUM opens user pages to loads, never to fetches", PAGE | U);
    rig.user_i = 1;
    rig.gives(FETCH, 'h5000, 'h9000, 1 + 3 * L);
    rig.user_i = 0;
    rig.faults(LOAD, 'h5000, PAGE_FAULT, 13, 1);
    rig.sum_i = 1;
    rig.gives(LOAD, 'h5000, 'h9000, 1);
    rig.faults(FETCH, 'h5000, PAGE_FAULT, 12, 1);

    start("the context is sampled with the request", V | X | U | A);
    {rig.sum_i, rig.mxr_i} = 2'b11;
    rig.request(LOAD, 'h5000);
    {rig.sum_i, rig.mxr_i, rig.asid_i, rig.root_i, rig.mode_i} = 0;
    rig.await_answer;
    rig.check("outcome and address", {rig.resp_outcome_o, rig.resp_pa_o}, 'h9000);

    start("the TLB keeps every bit of a frame", PAGE);
    rig.poke('h3028, pte(64'h00ff_ffff_ffff_f000, PAGE));
    rig.gives(LOAD, 'h5000, 64'h00ff_ffff_ffff_f000, 1 + 3 * L);
    rig.gives(LOAD, 'h5000, 64'h00ff_ffff_ffff_f000, 1);

    start("MXR applies at once", V | X | A);
    rig.mxr_i = 1;
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 3 * L);
    rig.mxr_i = 0;
    rig.faults(LOAD, 'h5000, PAGE_FAULT, 13, 1);

    start("a superpage keeps the low bits of the page number", PAGE);
    rig.poke('h2008, pte('h8040_0000, PAGE));
    rig.gives(LOAD, 'h3f_f123, 'h805f_f123, 1 + 2 * L);
    rig.gives(LOAD, 'h20_1000, 'h8040_1000, 1);

    start("a refused walk is an access fault of the access's kind", PAGE);
    rig.root_i = 'h10_1000;
    rig.faults(LOAD, 'h5000, ACCESS_FAULT, 5, 1 + L);
    rig.faults(STORE, 'h5000, ACCESS_FAULT, 7, 1 + L);
    rig.faults(FETCH, 'h5000, ACCESS_FAULT, 1, 1 + L);

    start("each mode has its own depth and its own canonical addresses", PAGE);
    rig.poke('h1800, pte(0, PAGE));
    rig.gives(LOAD, 64'hffff_ffc0_0000_5000, 'h5000, 1 + L);
    rig.faults(LOAD, 64'h0000_0040_0000_5000, PAGE_FAULT, 13, 1);
    rig.faults(LOAD, 64'h7fff_ffc0_0000_5000, PAGE_FAULT, 13, 1);
    rig.hits(4'b0000);
    rig.poke('h4000, pte('h1000, V));
    rig.poke('h5000, pte('h4000, V));
    {rig.mode_i, rig.root_i, rig.asid_i} = {4'd9, 56'h4000, 16'd2};
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 4 * L);
    rig.gives(LOAD, 64'h0000_0040_0000_5000, 'h5000, 1 + 2 * L);
    rig.faults(LOAD, 64'h0000_8000_0000_5000, PAGE_FAULT, 13, 1);
    {rig.mode_i, rig.root_i, rig.asid_i} = {4'd10, 56'h5000, 16'd3};
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 5 * L);
    rig.faults(LOAD, 64'h0100_0000_0000_5000, PAGE_FAULT, 13, 1);

    start("Bare passes on every address that fits", PAGE);
    rig.mode_i = 0;
    rig.gives(STORE, 64'h00ff_0000_0000_5000, 64'h00ff_0000_0000_5000, 1);
    rig.faults(STORE, 64'h0100_0000_0000_5000, ACCESS_FAULT, 7, 1);

    start("a fence takes its own address and ASID", PAGE);
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 3 * L);
    rig.fence(0, 0, 1, 2);
    rig.fence(1, 'h6000, 0, 0);
    rig.gives(LOAD, 'h5000, 'h9000, 1);
    rig.asid_i = 2;
    rig.fence(1, 'h5000, 1, 1);
    rig.asid_i = 1;
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 3 * L);

    for (delay = 0; delay <= 3 * L; delay = delay + 1) begin
      start("a fence during a walk leaves nothing behind", PAGE);
      rig.request(LOAD, 'h5000);
      repeat (delay) rig.tick;
      rig.poke('h3028, pte('ha000, PAGE));
      rig.fence(0, 0, 0, 0);
      rig.gives(LOAD, 'h5000, 'ha000, 1 + 3 * L);
    end

    start("an answer waits until it is taken, and fills one entry", PAGE);
    rig.poke('h2008, pte('h8040_0000, PAGE));
    rig.gives(LOAD, 'h20_0000, 'h8040_0000, 1 + 2 * L);
    rig.tick;
    rig.resp_ready_i = 0;
    rig.gives(LOAD, 'h5000, 'h9000, 1 + 3 * L);
    repeat (3) rig.tick;
    rig.check("valid and readies", {rig.resp_valid_o, rig.req_ready_o, rig.cmd_ready_o}, 3'b100);
    rig.check("resp_pa_o", rig.resp_pa_o, 'h9000);
    rig.resp_ready_i = 1;
    rig.tick;
    rig.check("valid and readies", {rig.resp_valid_o, rig.req_ready_o, rig.cmd_ready_o}, 3'b011);
    rig.gives(LOAD, 'h5000, 'h9000, 1);
    rig.gives(LOAD, 'h20_0000, 'h8040_0000, 1);

    rig.report("mmu_bench");
  end
endmodule
