`include "mmu_defs.vh"

// Tests the optional parts of the MMU, in Sv39 unless a test says otherwise.
module variants_bench;
  `include "access.vh"
  `include "riscv.vh"

  mmu_rig #(.TLB_ENTRIES(1), .L2_TLB_ENTRIES(4)) l2 ();

  initial begin
    l2.start("the second-level TLB costs a cycle and refills the first");
    l2.poke('h1000, pte('h4000_0000, V | R | A));
    l2.poke('h1008, pte('h8000_0000, PAGE));
    l2.gives(LOAD, 'h5000, 'h4000_5000, 2 + L);
    l2.gives(LOAD, 'h4000_0000, 'h8000_0000, 2 + L);
    l2.faults(STORE, 'h5000, PAGE_FAULT, 15, 2);
    l2.gives(LOAD, 'h6000, 'h4000_6000, 2);
    l2.hits(4'b0100);
    l2.gives(LOAD, 'h7000, 'h4000_7000, 1);
    l2.fence(1, 'h4000_0000, 0, 0);
    l2.gives(LOAD, 'h4000_0000, 'h8000_0000, 2 + L);

    l2.test = "a fence by address and ASID reaches the second level";
    l2.fence(1, 'h4000_0000, 1, 1);
    l2.gives(LOAD, 'h4000_0000, 'h8000_0000, 2 + L);
    l2.report("variants_bench, L2 TLB");
  end

  mmu_rig #(.TLB_ENTRIES(0), .WALK_CACHE_ENTRIES(2)) cached ();

  initial begin
    cached.start("a walk starts at the deepest cached pointer");
    cached.poke('h1000, pte('h2000, V));
    cached.poke('h2000, pte('h3000, V));
    cached.poke('h2008, pte('h3000, V));
    cached.poke('h3028, pte('h9000, PAGE));
    cached.gives(LOAD, 'h5000, 'h9000, 1 + 3 * L);
    cached.hits(4'b0000);
    cached.gives(LOAD, 'h5000, 'h9000, 1 + L);
    cached.hits(4'b0010);
    cached.gives(LOAD, 'h20_5000, 'h9000, 1 + 2 * L);

    cached.test = "only a fence with no address covers pointers";
    cached.fence(1, 'h5000, 0, 0);
    cached.fence(0, 0, 1, 2);
    cached.gives(LOAD, 'h5000, 'h9000, 1 + L);
    cached.fence(0, 0, 1, 1);
    cached.gives(LOAD, 'h5000, 'h9000, 1 + 3 * L);
    cached.report("variants_bench, pointers");
  end

  // In x86-32 a pointer can forbid what its leaves allow.
  mmu_rig #(.MODE("x86-32"), .TLB_ENTRIES(0), .WALK_CACHE_ENTRIES(1)) x86 ();

  initial begin
    x86.start("a cached pointer keeps its flags");
    x86.poke('h1000, 'h2000 | 'h21);  // present and accessed, but read-only
    x86.poke('h2014, 'h9000 | 'h63);  // present, writable, accessed and dirty
    x86.gives(LOAD, 'h5000, 'h9000, 1 + 2 * L);
    x86.faults(STORE, 'h5000, PAGE_FAULT, 15, 1 + L);
    x86.report("variants_bench, x86 flags");
  end

  mmu_rig #(.TLB_ENTRIES(2), .WALKER("software")) soft_walk ();

  initial begin
    soft_walk.start("a miss traps until the OS writes a well-formed leaf");
    soft_walk.write_entry('h5000, 1, pte('h9000, PAGE));
    soft_walk.write_entry('h5000, 3, pte(0, PAGE));
    soft_walk.faults(LOAD, 'h5000, TLB_MISS, 13, 1);
    soft_walk.write_entry('h5000, 0, pte('h9000, PAGE & ~D));
    soft_walk.gives(LOAD, 'h5000, 'h9000, 1);
    soft_walk.faults(STORE, 'h5000, TLB_MISS, 15, 1);
    soft_walk.write_entry('h5000, 0, pte('h9000, PAGE));
    soft_walk.gives(STORE, 'h5000, 'h9000, 1);
    soft_walk.report("variants_bench, software");
  end

  // Four sets of two lines. One superpage maps each address to itself, so the table is data too.
  mmu_rig #(.TLB_ENTRIES(2), .CACHE_BYTES(64), .CACHE_WAYS(2), .CACHE_LINE_BYTES(8)) data ();

  task reads(input [63:0] address, input [7:0] value, input hit);
    begin
      data.gives(LOAD, address, address, hit ? 1 : 1 + L);
      data.check("resp_data_o", data.resp_data_o, value);
      data.hits({3'b100, hit});
    end
  endtask

  initial begin
    data.start("a miss fills the line");
    data.poke('h1000, pte(0, PAGE & ~D));
    data.poke('h4008, 64'h8877_6655_4433_2211);
    data.gives(LOAD, 'h1000, 'h1000, 1 + 2 * L);
    reads('h400a, 'h33, 0);
    reads('h400f, 'h88, 1);

    data.test = "a store writes through, and the walker's write is snooped";
    data.req_data_i = 'h5a;
    data.gives(STORE, 'h4009, 'h4009, 1 + 3 * L);
    data.peek('h4008, 64'h8877_6655_4433_5a11);
    reads('h4009, 'h5a, 1);
    reads('h1000, PAGE, 0);

    data.test = "a store does not allocate, and a set is LRU";
    data.gives(STORE, 'h4028, 'h4028, 1 + L);
    reads('h4028, 'h5a, 0);
    reads('h4008, 'h11, 1);
    reads('h4048, 'h00, 0);
    reads('h4008, 'h11, 1);

    data.test = "a snoop drops its own line, even on its way from memory";
    data.poke('h4008, 'h99);
    data.snoop('h400f);
    reads('h4048, 'h00, 1);
    data.request(LOAD, 'h4008);
    data.snoop('h4008);
    data.await_answer;
    reads('h4008, 'h99, 0);

    data.test = "a hit that waits outlives a snoop";
    reads('h4008, 'h99, 1);
    data.resp_ready_i = 0;
    data.snoop('h4008);
    data.check("answer", {data.resp_valid_o, data.resp_data_o}, 'h199);
    data.resp_ready_i = 1;

    data.test = "a refused access is an access fault, and fills nothing";
    repeat (2) data.faults(LOAD, 'h10_0000, ACCESS_FAULT, 5, 1 + L);
    data.report("variants_bench, cache");
  end
endmodule
