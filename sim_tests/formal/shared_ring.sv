// The stream rules of the ring behind the link stages' queues. Its registers and its RAM start with any value.
//
// The solver picks one row as it is written, and the harness follows it to the output. The writer is free but for
// what the ring asks of it, in one of the two ways in which it is used:
//   - With one spare row, it cannot stall. It discards rows from the one that finds the ring full, or from any other,
//     and commits nothing more until it has rewound.
//   - With two, it commits all, and waits from the cycle after `full` until a row has left.
//
// Macros: ROWS, SPARE and LATENCY are the ring's. COVER asks for a trace in which a row leaves a ring that was full.
module harness (
    input clk, reset, offer, d, spoil, approve, restart, ready, pick
);
    localparam COUNT_BITS = $clog2(`ROWS + `LATENCY), STALLS = `SPARE > 1;

    reg started = 0;
    always @(posedge clk) started <= 1;
    wire rst = reset || !started;

    reg room, spoilt;
    wire write = offer && (room || !STALLS), rewind = restart && !STALLS, commit = STALLS || (approve && !spoilt);
    wire full, valid, q, taken = valid && ready;
    core core (
        .clk(clk), .rst(rst), .write(write), .d(d), .discard(spoilt), .commit(commit), .rewind(rewind), .full(full),
        .oldest_valid(valid), .oldest_ready(ready), .oldest(q)
    );

    // The rows that are committed and have not left, and the sound ones behind them.
    reg [COUNT_BITS-1:0] owed, open;
    wire rewinds = write && rewind && !commit, was_spoilt = spoilt && !rewinds;
    wire spoils = !STALLS && write && (full || spoil || was_spoilt), adds = write && !spoils;
    wire [COUNT_BITS-1:0] kept = rewinds ? 0 : open;
    always @(posedge clk) begin
        room <= !full && (room || taken);
        if (write) spoilt <= spoils;
        owed <= owed + (commit ? open : 0) - taken;
        open <= (commit ? 0 : kept) + adds;
        if (rst) {room, spoilt, owed, open} <= {1'b1, {2 * COUNT_BITS + 1{1'b0}}};
    end

    // The picked row, and the rows that leave before it.
    reg following, picked;
    reg [COUNT_BITS-1:0] ahead;
    wire due = following && valid && ahead == 0;
    always @(posedge clk) begin
        if (!following) begin
            {following, picked} <= {pick && adds, d};
            ahead <= owed + kept - taken;
        end else begin
            following <= !(due && ready) && !(rewinds && ahead >= owed);
            ahead <= ahead - taken;
        end
        if (rst) following <= 0;
    end

    reg stalled, stalled_q, was_full;
    reg [$clog2(`LATENCY)-1:0] silence;
    always @(posedge clk) begin
        {stalled, stalled_q} <= {valid && !ready && !rst, q};
        was_full <= !rst && (was_full || (write && full));
        silence <= !rst && !valid && owed != 0 ? silence + 1 : 0;
    end

    always @* if (!rst) begin
`ifdef COVER
        reached: assert (!(was_full && due && ready));
`else
        holds_its_offer: assert (!stalled || (valid && q == stalled_q));
        invents_no_row: assert (!valid || owed != 0);
        keeps_the_data: assert (!due || q == picked);
        // A write and its commit take the other two cycles.
        never_hangs: assert (silence <= `LATENCY - 2);
        wastes_no_row: assert (!(write && full) || was_spoilt || owed + kept >= `ROWS - `SPARE);
`endif
    end
endmodule
