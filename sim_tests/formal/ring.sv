// A free-running core's ring cannot overflow. Every input is free in every cycle, and the core's registers start
// with any value.
//
// The harness counts the beats that have gone in and not come out, which include all those in the ring.
//
// Macros: ROWS is the size of the ring. COVER asks for a trace in which the core is as full as it can be.
module harness (
    input clk, reset, s_valid, s_last,
    input [`LANES*`M-1:0] s_data,
    input [`LANES-1:0] s_keep
);
    localparam BEATS = (`N + `LANES - 1) / `LANES, MOST = BEATS + `LATENCY - 1;

    reg started = 0;
    always @(posedge clk) started <= 1;
    wire rst = reset || !started;

    wire m_valid;
    core core (
        .clk(clk), .rst(rst), .s_axis_tvalid(s_valid), .s_axis_tlast(s_last), .s_axis_tdata(s_data),
`ifdef S_AXIS_TKEEP_BITS
        .s_axis_tkeep(s_keep),
`endif
        .m_axis_tvalid(m_valid)
    );

    reg [$clog2(MOST + 2)-1:0] held;
    always @(posedge clk) held <= rst ? 0 : held + s_valid - m_valid;

    always @* if (!rst) begin
`ifdef COVER
        reached: assert (held != MOST);
`else
        invents_no_beat: assert (!m_valid || held != 0);
        cannot_overflow: assert (held <= MOST && held < `ROWS);
`endif
    end
endmodule
