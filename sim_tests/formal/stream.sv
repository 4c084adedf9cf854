// The stream rules. Every input is free in every cycle, and the core's registers start with any value.
//
// The solver picks one input beat, and the harness follows it to the output. As it may pick any, what
// holds for that beat holds for all.
//
// Macros: RULES asserts the rules. SLOTS adds the lemmas for a core with a frame buffer. JAM fixes the
// traffic, and COVER asks for a trace of it.
module harness (
    input clk, reset, s_valid, s_last, m_ready, pick,
    input [`LANES*`M-1:0] s_data
);
    localparam WIDTH = `LANES * `M;
    localparam IN_SYMBOLS = `ENCODES ? `K : `N;
    localparam IN_BEATS = (IN_SYMBOLS + `LANES - 1) / `LANES, OUT_BEATS = (`N + `LANES - 1) / `LANES;
    localparam BEAT_BITS = $clog2(OUT_BEATS), FRAME_BITS = $clog2(`LATENCY + 4);
`ifdef M_AXIS_TUSER_BITS
    localparam STATUS_BITS = `M_AXIS_TUSER_BITS;
`else
    localparam STATUS_BITS = 1;
`endif

    reg started = 0;
    always @(posedge clk) started <= 1;
    wire rst = reset || !started;

    wire s_ready, m_valid, m_last;
    wire [WIDTH-1:0] m_data, m_error;
    wire [`LANES-1:0] m_keep;
    wire [STATUS_BITS-1:0] m_status;
    core core (
        .clk(clk), .rst(rst),
        .s_axis_tvalid(s_valid), .s_axis_tready(s_ready), .s_axis_tlast(s_last), .s_axis_tdata(s_data),
        .m_axis_tvalid(m_valid), .m_axis_tready(m_ready), .m_axis_tlast(m_last), .m_axis_tdata(m_data),
`ifdef M_AXIS_ERROR_BITS
        .m_axis_error(m_error),
`endif
`ifdef M_AXIS_TUSER_BITS
        .m_axis_tuser(m_status),
`endif
        .m_axis_tkeep(m_keep)
    );
`ifndef M_AXIS_ERROR_BITS
    assign m_error = 0;
`endif
`ifndef M_AXIS_TUSER_BITS
    assign m_status = 0;
`endif

    // Where each side is in its frame, and how many frames have ended on the input but not on the output.
    reg [BEAT_BITS-1:0] in_beat, out_beat;
    reg [FRAME_BITS-1:0] frames;
    wire accepted = s_valid && s_ready, taken = m_valid && m_ready;
    wire in_full = in_beat == IN_BEATS - 1, in_ends = s_last || in_full;
    wire frame_in = accepted && in_ends, frame_out = taken && m_last;
    always @(posedge clk) begin
        if (accepted) in_beat <= in_ends ? 0 : in_beat + 1;
        if (taken) out_beat <= m_last ? 0 : out_beat + 1;
        frames <= frames + frame_in - frame_out;
        if (rst) {in_beat, out_beat, frames} <= 0;
    end

    // The picked beat, and the frames that leave before its own.
    reg following, picked_last;
    reg [WIDTH-1:0] picked_data;
    reg [BEAT_BITS-1:0] picked_beat;
    reg [FRAME_BITS-1:0] ahead;
    wire picked_full = picked_beat == IN_BEATS - 1;
    wire in_its_frame = following && m_valid && ahead == 0, due = in_its_frame && out_beat == picked_beat;
    always @(posedge clk) begin
        if (!following) begin
            {following, picked_last, picked_data, picked_beat} <= {pick && accepted, in_ends, s_data, in_beat};
            ahead <= frames - frame_out;
        end else begin
            following <= !(due && m_ready);
            ahead <= ahead - frame_out;
        end
        if (rst) following <= 0;
    end

    // The spare lanes of a full frame's last beat are ignored.
    localparam LAST_LANES = IN_SYMBOLS - (IN_BEATS - 1) * `LANES;
    wire [`LANES-1:0] used = ~({`LANES{picked_full}} << LAST_LANES);
    wire [WIDTH-1:0] used_bits = ~({WIDTH{picked_full}} << LAST_LANES * `M);

    wire [2*WIDTH+`LANES+STATUS_BITS:0] offer = {m_data, m_error, m_keep, m_status, m_last};
    reg [2*WIDTH+`LANES+STATUS_BITS:0] stalled_offer;
    reg stalled;
    always @(posedge clk) {stalled, stalled_offer} <= {m_valid && !m_ready && !rst, offer};

    // Cycles in which the core has offered nothing, though it owes a frame or refuses input.
    reg [$clog2(`LATENCY + 2)-1:0] silence;
    always @(posedge clk) silence <= !rst && !m_valid && (frames != 0 || !s_ready) ? silence + 1 : 0;

`ifdef RULES
    always @* if (rst) shakes_no_hands_in_reset: assert (!s_ready && !m_valid);
    always @* if (!rst) begin
        counts_every_frame: assert (!(&frames));
        holds_its_offer: assert (!stalled || (m_valid && offer == stalled_offer));
        invents_no_beat: assert (!m_valid || frames != 0 || (out_beat < in_beat && !m_last));
        never_hangs: assert (silence <= `LATENCY);
        ends_no_frame_early: assert (!in_its_frame || due || !m_last);
        if (due) keeps_the_data: assert (((m_data ^ m_error ^ picked_data) & used_bits) == 0);
        if (`ENCODES) begin
            if (m_valid) sends_whole_words: assert (m_last == (out_beat == OUT_BEATS - 1));
        end else if (due) begin
            keeps_the_framing: assert (m_last == picked_last && m_keep == used);
        end
    end
`endif

`ifdef JAM
    // A search for a trace is quick if the traffic is fixed: full frames, held up until the core refuses a beat.
    reg refused;
    always @(posedge clk) refused <= !rst && (refused || (stalled && !s_ready));
    always @* assume (!reset && s_valid && !s_last && m_ready == refused);
`ifdef COVER
    always @* if (started) reached: assert (!(due && m_ready && picked_full));
`endif
`endif

`ifdef SLOTS
    `include "buffer_lemmas.svh"
`endif
endmodule
