`include "mmu_defs.vh"

// The part that `mmulab synth` counts: the MMU with its ports gathered into two buses. TIED fixes
// the ASID, the privilege and the mode, and never gives a command.
module synth_mmu (clk_i, inputs_i, outputs_o);
  `include "mmu_parameters.vh"
  parameter TIED = 0;

  input wire clk_i;
  input wire [`SYNTH_INPUTS-1:0] inputs_i;
  output wire [`SYNTH_OUTPUTS-1:0] outputs_o;

  wire rst_i, user_i, sum_i, mxr_i, update_ad_i, req_valid_i, resp_ready_i;
  wire cmd_valid_i, cmd_by_va_i, cmd_by_asid_i, snoop_valid_i;
  wire mem_req_ready_i, mem_resp_valid_i, mem_resp_error_i, mem_resp_changed_i;
  wire data_req_ready_i, data_resp_valid_i, data_resp_error_i;
  wire [1:0] req_op_i, cmd_op_i;
  wire [2:0] cmd_level_i;
  wire [3:0] mode_i;
  wire [7:0] req_data_i;
  wire [ASID_BITS-1:0] asid_i, cmd_asid_i;
  wire [PA_BITS-1:0] root_i, snoop_addr_i;
  wire [XLEN-1:0] length_i, req_va_i, cmd_va_i, cmd_pte_i, mem_resp_data_i;
  wire [8*CACHE_LINE_BYTES-1:0] data_resp_line_i;

  `include "mmu_instance.vh"

  localparam [3:0] DEEPEST_MODE = LEVELS > 2 ? LEVELS + 5 : 1;
  wire [ASID_BITS+7:0] tieable;

  assign {asid_i, user_i, sum_i, mxr_i, cmd_valid_i, mode_i} = TIED ? DEEPEST_MODE : tieable;
  assign {
    data_resp_line_i, data_req_ready_i, data_resp_valid_i, data_resp_error_i, req_data_i,
    snoop_valid_i, snoop_addr_i, length_i, cmd_level_i, cmd_pte_i,
    cmd_op_i, cmd_by_va_i, cmd_by_asid_i, cmd_va_i, cmd_asid_i, tieable,
    mem_req_ready_i, mem_resp_valid_i, mem_resp_error_i, mem_resp_changed_i, mem_resp_data_i,
    root_i, update_ad_i, req_valid_i, req_va_i, req_op_i, resp_ready_i, rst_i
  } = inputs_i;

  assign outputs_o = {
    data_req_valid_o, data_req_write_o, data_req_addr_o, data_req_data_o, resp_data_o, cmd_pte_o,
    mem_req_valid_o, mem_req_write_o, mem_req_addr_o, mem_req_expect_o, mem_req_data_o,
    resp_tlb_hit_o, resp_l2_tlb_hit_o, resp_walk_cache_hit_o, resp_cache_hit_o,
    resp_valid_o, resp_outcome_o, resp_cause_o, resp_va_o, resp_pa_o, req_ready_o, cmd_ready_o
  };
endmodule
