// A free-running checker's ring cannot overflow, by induction. Every input is free in every cycle, and the core's
// registers start with any value.
//
// The lemmas are for frames of four beats or more, of which only one at a time waits for its release.
//
// Macros: ROWS is the size of the ring. COVER asks for a trace in which it is as full as it can be.
module harness (
    input clk, reset, s_valid, s_last,
    input [`LANES*`M-1:0] s_data
);
    localparam BEATS = (`N + `LANES - 1) / `LANES, PLACE = $clog2(BEATS), ROW = $clog2(`ROWS), MOST = BEATS + 2;

    reg started = 0;
    always @(posedge clk) started <= 1;
    wire rst = reset || !started;

    core core (.clk(clk), .rst(rst), .s_axis_tvalid(s_valid), .s_axis_tlast(s_last), .s_axis_tdata(s_data));

    // Flattening joins each of these wires to the core's signal of the same name.
    (* hierconn *) wire \core.u_framer.held_beat_valid , \core.u_framer.held_beat_last , \core.u_framer.held_beat_misframed ;
    (* hierconn *) wire \core.u_framer.places_wraps , \core.u_playback.on_last , \core.u_outlet.spare_empty ;
    (* hierconn *) wire [PLACE-1:0] \core.u_framer.places_count , \core.u_playback.place , \core.u_playback.playing_last_place ;
    (* hierconn *) wire [PLACE-1:0] \core.u_playback.next_place ;
    (* hierconn *) wire [ROW-1:0] \core.u_buffer.pointers_tail_row , \core.u_buffer.ended , \core.u_buffer.late_ended , \core.u_buffer.pointers_head_row ;
    (* hierconn *) wire [ROW-1:0] \core.u_buffer.u_wholes.u_records.row ;
    (* hierconn *) wire [2*ROW-1:0] \core.u_buffer.u_wholes.u_records.contents ;
    (* hierconn *) wire \core.u_buffer.u_wholes.stored_count , \core.u_buffer.u_wholes.stored_filled , \core.u_buffer.u_wholes.fetched ;
    (* hierconn *) wire [1:0] \core.u_engine_0.late_verdict_last ;
    (* hierconn *) wire \core.u_buffer.late_release ;

    wire valid = \core.u_framer.held_beat_valid , last = \core.u_framer.held_beat_last ;
    wire [PLACE-1:0] framed = \core.u_framer.places_count , place = \core.u_playback.place ;
    wire playing = !\core.u_playback.on_last ;
    // The cycles since a whole frame ended, one-hot.
    wire [2:0] age = {\core.u_buffer.late_release , \core.u_engine_0.late_verdict_last };

    // Rows from the head: all that are written, those of frames that have ended, and those before the whole frame.
    wire [ROW-1:0] head = \core.u_buffer.pointers_head_row , written = \core.u_buffer.pointers_tail_row - 1'b1 - head;
    wire [ROW-1:0] ended = \core.u_buffer.ended - head, offered = \core.u_buffer.late_ended - head, open = written - ended;
    wire [ROW-1:0] ahead =
        (age[0] ? \core.u_buffer.u_wholes.u_records.contents [ROW-1:0] : \core.u_buffer.u_wholes.u_records.row ) - head;

    always @* if (!rst) begin
`ifdef COVER
        reached: assert (written != MOST);
`else
        // The row at the head is still being read, and the one at the tail is being written.
        cannot_overflow: assert (written <= MOST && MOST + 2 <= `ROWS);

        assert (\core.u_outlet.spare_empty );
        assert (framed < BEATS && \core.u_framer.places_wraps == (framed == BEATS - 1) && open < BEATS);
        assert (last ? valid && framed == 0 : framed == open + valid);
        if (last) assert (\core.u_framer.held_beat_misframed == (open != BEATS - 1));
        assert (offered <= ended && ended <= written);
        assert (offered == ended || (open == 0 && ended - offered <= BEATS));
        assert (\core.u_buffer.u_wholes.stored_count == age[0] && \core.u_buffer.u_wholes.stored_filled == age[0]);
        assert (\core.u_buffer.u_wholes.fetched == |age[2:1] && (age & (age - 3'd1)) == 0);
        if (age[0]) assert (offered == ahead && ended == ahead + BEATS && open == 0);
        if (age[1]) assert (ahead <= 1 && offered >= ahead + BEATS && written <= ahead + BEATS + 1);
        if (age[2]) assert (ahead == 0 && offered >= BEATS);
        if (playing) assert (place < BEATS - 1 && \core.u_playback.playing_last_place == BEATS - 1);
        if (playing) assert (\core.u_playback.next_place == place + 1);
        if (playing) assert (BEATS - 1 - place <= (age != 0 ? ahead : offered));
`endif
    end
endmodule
