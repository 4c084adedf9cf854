// After one reset from any state, a decoder gets any codeword with any t or fewer symbols wrong.
// The codeword must come out, on time, with the number of errors.
module harness (input clk);
    `include "field.svh"
    localparam WIDTH = `LANES * `M, BEATS = (`N + `LANES - 1) / `LANES, T = (`N - `K) / 2;
    localparam FIRST_OUT = BEATS + `LATENCY;

    (* anyconst *) wire [`N*`M-1:0] codeword, errors;
    (* anyseq *) wire [WIDTH-1:0] noise;

    // The definition of the code: a codeword is zero at every root.
    reg [`M-1:0] root, value;
    reg [$clog2(`N + 1)-1:0] weight;
    integer power, symbol;
    always @* begin
        root = 1;
        for (power = 0; power < `FIRST_ROOT + `N - `K; power = power + 1) begin
            value = 0;
            for (symbol = 0; symbol < `N; symbol = symbol + 1) value = product(value, root) ^ codeword[symbol*`M+:`M];
            if (power >= `FIRST_ROOT) assume (value == 0);
            root = product(root, 2);
        end
        weight = 0;
        for (symbol = 0; symbol < `N; symbol = symbol + 1) weight = weight + (errors[symbol*`M+:`M] != 0);
        assume (weight <= T);
    end

    reg [7:0] cycle = 0;
    always @(posedge clk) cycle <= cycle + 1;
    wire sending = cycle >= 1 && cycle <= BEATS, receiving = cycle >= FIRST_OUT && cycle < FIRST_OUT + BEATS;
    wire [WIDTH-1:0] sent = sending ? {noise, codeword ^ errors} >> (cycle - 1) * WIDTH : noise;
    wire [WIDTH-1:0] wanted = codeword >> (cycle - FIRST_OUT) * WIDTH;

    wire s_ready, m_valid, m_last;
    wire [WIDTH-1:0] m_data;
    wire [`M_AXIS_TUSER_BITS-1:0] m_status;
    core core (
        .clk(clk), .rst(cycle == 0),
        .s_axis_tvalid(sending), .s_axis_tready(s_ready), .s_axis_tlast(cycle == BEATS), .s_axis_tdata(sent),
        .m_axis_tvalid(m_valid), .m_axis_tready(1'b1), .m_axis_tlast(m_last), .m_axis_tdata(m_data),
        .m_axis_tuser(m_status)
    );

    wire ends = cycle == FIRST_OUT + BEATS - 1;
    always @* if (cycle > 0) begin
`ifdef COVER
        reached: assert (!(ends && m_valid && weight == T && codeword != 0));
`else
        is_on_time: assert (s_ready && m_valid == receiving);
        if (receiving) corrects: assert (m_data == wanted && m_last == ends && m_status == {weight, 2'b00});
`endif
    end
endmodule
