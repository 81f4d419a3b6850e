// Tries the lab's module by itself, one rule at a time. labs/verilog.sh reads what it prints.
module bench;
  parameter XLEN = 64, A_BIT = 6, D_BIT = 7, MARK_POINTERS = 0;

  localparam [XLEN-1:0] NONE = 0, A = 1 << A_BIT, D = 1 << D_BIT;
  localparam [XLEN-1:0] POINTER = 'h12301, LEAF = 'h45617;
  localparam LOAD = 0, STORE = 1;

  reg [XLEN-1:0] pte;
  reg leaf, store;
  wire needed;
  wire [XLEN-1:0] updated;

  ad_update ad_update (
      .pte_i(pte), .leaf_i(leaf), .store_i(store), .needed_o(needed), .pte_o(updated)
  );

  // The access must add these bits. With none to add, pte_o means nothing.
  task adds(input is_leaf, input [XLEN-1:0] entry, input is_store, input [XLEN-1:0] bits);
    begin
      {leaf, pte, store} = {is_leaf, entry, is_store};
      #1 if (needed !== (bits != 0) || (needed && updated !== (pte | bits))) begin
        $display("step pte_i=0x%0h (A=%b, D=%b), leaf_i=%b, store_i=%b", pte, pte[A_BIT],
                 pte[D_BIT], leaf, store);
        if (bits == 0) $display("wrong expected needed_o=0, got %b", needed);
        else $display("wrong expected needed_o=1 and pte_o=0x%0h, got %b and 0x%0h", pte | bits,
                      needed, updated);
      end
    end
  endtask

  initial begin
    adds(1, LEAF, LOAD, A); adds(1, LEAF | D, LOAD, A);
    $display("rule a load sets A in its leaf, and leaves D as it is");

    adds(1, LEAF, STORE, A | D); adds(1, LEAF | A, STORE, D); adds(1, LEAF | D, STORE, A);
    $display("rule a store sets A and D");

    adds(1, LEAF | A, LOAD, NONE); adds(1, LEAF | A | D, LOAD, NONE);
    adds(1, LEAF | A | D, STORE, NONE); adds(1, LEAF, LOAD, A);
    $display("rule a PTE is written only if it lacks a bit");

    adds(0, POINTER, LOAD, MARK_POINTERS ? A : NONE); adds(0, POINTER, STORE, MARK_POINTERS ? A : NONE);
    adds(0, POINTER | A, STORE, NONE); adds(1, ~(A | D), STORE, A | D);
    $display("rule no other bit changes, and a pointer only with MARK_POINTERS");
    $finish;
  end
endmodule
