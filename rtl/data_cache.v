`include "mmu_defs.vh"

// A virtually indexed, physically tagged, write-through data cache. A way is no larger than a
// page, so the set is known before the translation is, and no byte can be in two places.
module data_cache #(
    parameter BYTES      = 4096,
    parameter WAYS       = 2,
    parameter LINE_BYTES = 16,
    parameter PA_BITS    = 56
) (
    input  wire                    clk_i,
    input  wire                    rst_i,
    // A translated access, which holds until its answer is taken
    input  wire                    access_i,
    input  wire [            31:0] va_i,
    input  wire [     PA_BITS-1:0] pa_i,
    input  wire                    store_i,
    input  wire [             7:0] data_i,
    // The answer
    output wire                    valid_o,
    input  wire                    taken_i,
    output wire                    refused_o,
    output wire                    hit_o,
    output wire [             7:0] data_o,
    // Memory
    output wire                    data_req_valid_o,
    input  wire                    data_req_ready_i,
    output wire                    data_req_write_o,
    output wire [     PA_BITS-1:0] data_req_addr_o,
    output wire [             7:0] data_req_data_o,
    input  wire                    data_resp_valid_i,
    input  wire                    data_resp_error_i,
    input  wire [8*LINE_BYTES-1:0] data_resp_line_i,
    // Writes that went around the cache: anyone's, and the walker's
    input  wire                    snoop_i,
    input  wire [     PA_BITS-1:0] snoop_addr_i,
    input  wire                    pte_written_i,
    input  wire [     PA_BITS-1:0] pte_addr_i
);
  localparam [1:0] SEARCH = 2'd0, REQUEST = 2'd1, WAIT = 2'd2, ANSWER = 2'd3;

  localparam LINES = BYTES / LINE_BYTES, SETS = LINES / WAYS;
  localparam LINE_SHIFT = $clog2(LINE_BYTES), TAG_SHIFT = $clog2(BYTES / WAYS);
  localparam SET_BITS = `INDEX_BITS(SETS), WAY_BITS = `INDEX_BITS(WAYS);

  // Way w of set s is line s * WAYS + w.
  reg [            LINES-1:0] valid_q;
  reg [PA_BITS-TAG_SHIFT-1:0] tag_q   [0:LINES-1];
  reg [     8*LINE_BYTES-1:0] line_q  [0:LINES-1];

  reg [1:0] state_q, state_d;
  reg [7:0] data_q;
  reg hit_q, refused_q;
  reg snooped_q;  // the line on its way from memory may be out of date

  function [31:0] set_of(input [31:0] address);
    set_of = (address >> LINE_SHIFT) % SETS;
  endfunction

  wire [31:0] set = set_of(va_i);
  wire [31:0] first = set * WAYS;
  wire [31:0] offset = va_i % LINE_BYTES;
  wire [PA_BITS-TAG_SHIFT-1:0] tag = pa_i[PA_BITS-1:TAG_SHIFT];

  // The search

  reg present;
  reg [WAY_BITS-1:0] present_way;

  always @* begin : search
    integer way;
    present     = 1'b0;
    present_way = 0;
    way         = 0;
    if (access_i)
      for (way = 0; way < WAYS; way = way + 1)
        if (valid_q[first+way] && tag_q[first+way] == tag) begin
          present     = 1'b1;
          present_way = way[WAY_BITS-1:0];
        end
  end

  wire [31:0] found = first + {{32 - WAY_BITS{1'b0}}, present_way};
  wire searching = state_q == SEARCH && access_i;
  wire load_hit = searching && present && !store_i;

  assign valid_o = load_hit || state_q == ANSWER;
  assign refused_o = state_q == ANSWER && refused_q;
  assign hit_o = state_q == SEARCH ? present : hit_q;
  assign data_o = state_q == SEARCH ? line_q[found][8*offset+:8] : data_q;

  assign data_req_valid_o = (searching && !load_hit) || state_q == REQUEST;
  assign data_req_write_o = store_i;
  assign data_req_addr_o = pa_i;
  assign data_req_data_o = data_i;

  // An answer that has to wait is copied, because a snoop may take its line meanwhile.
  always @* begin
    if (taken_i) state_d = SEARCH;
    else if (load_hit || data_resp_valid_i) state_d = ANSWER;
    else if (data_req_valid_o) state_d = data_req_ready_i ? WAIT : REQUEST;
    else state_d = state_q;
  end

  wire snoops_access = snoop_i && set_of(snoop_addr_i[31:0]) == set &&
      snoop_addr_i[PA_BITS-1:TAG_SHIFT] == tag;
  wire snooped = snoops_access || (snooped_q && !searching);

  always @(posedge clk_i) begin
    state_q <= rst_i ? SEARCH : state_d;

    if (access_i) snooped_q <= snooped;
    if (searching) begin
      hit_q     <= present;
      data_q    <= data_o;
      refused_q <= 1'b0;
    end
    if (data_resp_valid_i) begin
      data_q    <= data_resp_line_i[8*offset+:8];
      refused_q <= data_resp_error_i;
    end
  end

  // The lines

  wire succeeded = data_resp_valid_i && !data_resp_error_i;
  wire fill = succeeded && !store_i && !snooped;
  wire [WAY_BITS-1:0] victim;
  wire [31:0] filled = first + {{32 - WAY_BITS{1'b0}}, victim};

  replacement #(
      .SETS  (SETS),
      .WAYS  (WAYS),
      .POLICY("lru")
  ) replacement (
      .clk_i   (clk_i),
      .rst_i   (rst_i),
      .set_i   (set[SET_BITS-1:0]),
      .valid_i (valid_q[first+:WAYS]),
      .use_i   (searching && present),
      .way_i   (present_way),
      .fill_i  (fill),
      .victim_o(victim)
  );

  // The set is an argument because a function call on the left of <= stops Verilator 5.032.
  task drop(input [31:0] its_set, input [PA_BITS-TAG_SHIFT-1:0] its_tag);
    integer way;
    for (way = 0; way < WAYS; way = way + 1)
      if (tag_q[its_set*WAYS+way] == its_tag) valid_q[its_set*WAYS+way] <= 1'b0;
  endtask

  always @(posedge clk_i) begin
    if (snoop_i) drop(set_of(snoop_addr_i[31:0]), snoop_addr_i[PA_BITS-1:TAG_SHIFT]);
    if (pte_written_i) drop(set_of(pte_addr_i[31:0]), pte_addr_i[PA_BITS-1:TAG_SHIFT]);
    if (succeeded && store_i && present) line_q[found][8*offset+:8] <= data_i;
    if (fill) begin
      valid_q[filled] <= 1'b1;
      tag_q[filled]   <= tag;
      line_q[filled]  <= data_resp_line_i;
    end
    if (rst_i) valid_q <= 0;
  end
endmodule
