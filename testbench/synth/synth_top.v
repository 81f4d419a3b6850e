// What is placed and routed. The MMU has more ports than the FPGA has pins, so each input comes
// from a flip-flop and each output goes to one. Every path through the MMU then counts towards the
// maximum frequency. The inputs' flip-flops are cells of the FPGA, which Yosys does not look into,
// so they need nothing behind them.
module synth_top (
    input wire clk_i
);
  wire [ `SYNTH_INPUTS-1:0] inputs;
  wire [`SYNTH_OUTPUTS-1:0] outputs;
  (* keep *) reg [`SYNTH_OUTPUTS-1:0] outputs_q;

  genvar n;
  generate
    for (n = 0; n < `SYNTH_INPUTS; n = n + 1) begin : g_input
      SB_DFF flip_flop (.C(clk_i), .D(1'b0), .Q(inputs[n]));
    end
  endgenerate

  synth_mmu measured (
      .clk_i    (clk_i),
      .inputs_i (inputs),
      .outputs_o(outputs)
  );

  always @(posedge clk_i) outputs_q <= outputs;
endmodule
