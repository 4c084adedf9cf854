// What the inside of a core with a frame buffer looks like, so that induction can prove stream.sv's rules.
// It is proved with them: a wrong line here can fail a proof, but cannot pass one.

localparam SLOT_BITS = $clog2(`SLOTS), COUNT_BITS = $clog2(`SLOTS + 1), RECORD_BITS = BEAT_BITS + 1;

// Flattening joins each of these wires to the core's signal of the same name. Nothing else here names the core.
(* hierconn *) wire \core.framer_framed_beat_valid , \core.framer_framed_beat_last , \core.framer_framed_beat_misframed ;
(* hierconn *) wire [WIDTH-1:0] \core.framer_framed_beat_symbols ;
(* hierconn *) wire [BEAT_BITS-1:0] \core.framer_framed_place , \core.u_framer.places_count , \core.u_playback.place ;
(* hierconn *) wire \core.u_framer.places_wraps , \core.u_buffer.slot_wraps , \core.u_playback.slot_wraps ;
(* hierconn *) wire [SLOT_BITS-1:0] \core.u_buffer.slot_count , \core.u_playback.slot_count ;
(* hierconn *) wire [COUNT_BITS-1:0] \core.u_buffer.frames_count , \core.u_buffer.u_backlog.releases_count ;
(* hierconn *) wire [(WIDTH<<SLOT_BITS+BEAT_BITS)-1:0] \core.u_buffer.u_beats.contents ;
(* hierconn *) wire [WIDTH-1:0] \core.u_buffer.u_beats.row , \core.u_buffer.u_beats.row_1 , \core.u_buffer.u_beats.row_2 ;
(* hierconn *) wire \core.u_buffer.u_backlog.released , \core.u_buffer.u_backlog.releases_filled , \core.u_buffer.u_backlog.u_frames.stored_filled ;
(* hierconn *) wire [COUNT_BITS-1:0] \core.u_buffer.u_backlog.u_frames.stored_count ;
(* hierconn *) wire [SLOT_BITS-1:0] \core.u_buffer.u_backlog.u_frames.pointers_head_row , \core.u_buffer.u_backlog.u_frames.pointers_tail_row ;
(* hierconn *) wire [(RECORD_BITS<<SLOT_BITS)-1:0] \core.u_buffer.u_backlog.u_frames.u_records.contents ;
(* hierconn *) wire [RECORD_BITS-1:0] \core.u_buffer.u_backlog.u_frames.records_q ;
(* hierconn *) wire \core.u_buffer.u_backlog.u_frames.fetched , \core.u_playback.active , \core.u_playback.on_last ;
(* hierconn *) wire \core.u_playback.playing_misframed ;
(* hierconn *) wire [BEAT_BITS-1:0] \core.u_playback.playing_last_place , \core.u_playback.next_place ;
(* hierconn *) wire [`READ_LATENCY-1:0] \core.path_late_envelope_valid , \core.path_late_envelope_last ;
(* hierconn *) wire [`READ_LATENCY*`LANES-1:0] \core.path_late_envelope_keep ;
(* hierconn *) wire \core.outlet_input_ready , \core.u_outlet.spare_tlast ;
(* hierconn *) wire [`LANES-1:0] \core.u_outlet.spare_tkeep ;
(* hierconn *) wire [WIDTH-1:0] \core.u_outlet.spare_tdata ;
`ifdef M_AXIS_ERROR_BITS
(* hierconn *) wire [WIDTH-1:0] \core.u_outlet.spare_error ;
wire [WIDTH-1:0] spare_data = \core.u_outlet.spare_tdata ^ \core.u_outlet.spare_error ;
`else
wire [WIDTH-1:0] spare_data = \core.u_outlet.spare_tdata ;
`endif

wire writing = \core.framer_framed_beat_valid , ending = \core.framer_framed_beat_last ;
wire misframed = \core.framer_framed_beat_misframed , spare_empty = \core.outlet_input_ready ;
wire fetched = \core.u_buffer.u_backlog.u_frames.fetched , active = \core.u_playback.active ;
wire any_released = \core.u_buffer.u_backlog.releases_filled ;
wire [BEAT_BITS-1:0] write_beat = \core.framer_framed_place , read_beat = \core.u_playback.place ;
wire [SLOT_BITS-1:0] write_slot = \core.u_buffer.slot_count , read_slot = \core.u_playback.slot_count ;
wire [SLOT_BITS-1:0] head = \core.u_buffer.u_backlog.u_frames.pointers_head_row , tail = \core.u_buffer.u_backlog.u_frames.pointers_tail_row ;
wire [7:0] buffered = \core.u_buffer.frames_count , queued = \core.u_buffer.u_backlog.u_frames.stored_count ;
wire [7:0] releases = \core.u_buffer.u_backlog.releases_count ;
wire [BEAT_BITS-1:0] final_beat = \core.u_playback.playing_last_place ;
wire [RECORD_BITS-1:0] playing = {final_beat, \core.u_playback.playing_misframed };
wire [RECORD_BITS-1:0] next_frame = \core.u_buffer.u_backlog.u_frames.records_q ;
wire [3*WIDTH-1:0] fetched_rows = {\core.u_buffer.u_beats.row_2 , \core.u_buffer.u_beats.row_1 , \core.u_buffer.u_beats.row };

function automatic [7:0] slot_after(input [7:0] slots);
    slot_after = read_slot + slots - (read_slot + slots >= `SLOTS ? `SLOTS : 0);
endfunction

// {final beat, misframed} of a frame in the queue's memory.
function automatic [RECORD_BITS-1:0] queued_record(input [SLOT_BITS-1:0] address);
    queued_record = \core.u_buffer.u_backlog.u_frames.u_records.contents >> address * RECORD_BITS;
endfunction

// The registers between the buffer and the port, as {valid, last, keep, data before correction}.
localparam STAGE_BITS = 2 + `LANES + WIDTH;
wire [`READ_LATENCY*STAGE_BITS-1:0] reads;
for (genvar read = 0; read < `READ_LATENCY; read = read + 1)
    assign reads[read*STAGE_BITS+:STAGE_BITS] = {
        \core.path_late_envelope_valid [read], \core.path_late_envelope_last [read],
        \core.path_late_envelope_keep [read*`LANES+:`LANES], fetched_rows[read*WIDTH+:WIDTH]
    };
wire [(`READ_LATENCY+2)*STAGE_BITS-1:0] stages = {
    m_valid, m_last, m_keep, m_data ^ m_error,
    !spare_empty, \core.u_outlet.spare_tlast , \core.u_outlet.spare_tkeep , spare_data,
    reads
};

// Walks from the port back to the buffer, numbering the beats on the way.
reg [7:0] leaving;
reg [BEAT_BITS-1:0] next_beat;
reg has_left_the_buffer, is_intact_on_its_way, wraps, valid, last;
reg [`LANES-1:0] keep;
reg [WIDTH-1:0] data;
integer stage;
always @* begin
    {leaving, next_beat, has_left_the_buffer, is_intact_on_its_way, wraps} = {8'd0, out_beat, 3'b010};
    for (stage = `READ_LATENCY + 1; stage >= 0; stage = stage - 1) begin
        {valid, last, keep, data} = stages[stage*STAGE_BITS+:STAGE_BITS];
        if (valid && leaving == ahead && !has_left_the_buffer) begin
            has_left_the_buffer = next_beat == picked_beat;
            if (has_left_the_buffer ? {last, keep, data} != {picked_last, used, picked_data & used_bits} : last)
                is_intact_on_its_way = 0;
        end
        if (valid) begin
            wraps = wraps || (!last && &next_beat);
            leaving = leaving + last;
            next_beat = last ? 0 : next_beat + 1;
        end
    end
end

// The picked beat's frame, counted from the oldest in the buffer, and its record once it has ended.
wire [7:0] place = ahead - leaving, filling = buffered - ending;
wire [RECORD_BITS-1:0] record =
    place < active ? playing :
    place < active + fetched ? next_frame :
    place < filling ? queued_record(head + place - active - fetched) : {write_beat, misframed};
wire is_being_written = writing && place == filling && write_beat == picked_beat;
wire [SLOT_BITS-1:0] picked_slot = slot_after(place);
wire [WIDTH-1:0] rows [0:(1<<SLOT_BITS+BEAT_BITS)-1];
for (genvar row = 0; row < 1 << SLOT_BITS + BEAT_BITS; row = row + 1)
    assign rows[row] = \core.u_buffer.u_beats.contents [row*WIDTH+:WIDTH];

// The frames that the engine is working on, and those in the queue that need its release.
reg [`RELEASE_LATENCY-1:0] judging;
always @(posedge clk) judging <= rst ? 0 : {judging, ending && !misframed};
reg [7:0] unreleased, whole;
integer index;
always @* begin
    {unreleased, whole} = {8'd0, 7'd0, fetched && !next_frame[0]};
    for (index = 0; index < `RELEASE_LATENCY; index = index + 1) unreleased = unreleased + judging[index];
    for (index = 0; index < `SLOTS; index = index + 1)
        if (index < queued && !(queued_record(head + index) & 1)) whole = whole + 1;
end
wire is_released_on_time = \core.u_buffer.u_backlog.released == judging[`RELEASE_LATENCY-1];

// The most cycles until the core offers a beat, if it has a frame and offers none now.
wire oldest_is_misframed = fetched ? next_frame : queued_record(head);
reg [7:0] patience;
integer age;
always @* begin
    patience = `LATENCY - 1;
    for (age = 0; age < `RELEASE_LATENCY; age = age + 1) if (judging[age]) patience = `LATENCY - 2 - age;
    if ((fetched || queued != 0) && (oldest_is_misframed || any_released))
        patience = `READ_LATENCY + 3 - fetched;
    if (active) patience = `READ_LATENCY + 1;
    for (age = 0; age < `READ_LATENCY; age = age + 1) if (reads[(age+1)*STAGE_BITS-1]) patience = `READ_LATENCY - age;
end

always @* if (!rst) begin
    // This alone depends on the engine. It is proved on its own, and then assumed.
`ifdef RULES
    assume (is_released_on_time);
`elsif COVER
    assume (is_released_on_time);
`else
    releases_on_time: assert (is_released_on_time);
`endif

`ifdef RULES
    // The buffer does not overflow: a frame that has begun has a slot.
    assert (buffered + (in_beat != 0) <= `SLOTS && s_ready == (buffered != `SLOTS));
    assert (buffered == ending + queued + fetched + active && frames == leaving + buffered);
    assert (in_beat < IN_BEATS && \core.u_framer.places_count == in_beat && \core.u_framer.places_wraps == in_full);
    assert (ending ? writing && in_beat == 0 : !writing || in_beat == write_beat + 1);
    assert (read_slot < `SLOTS && (`SLOTS == 2 || \core.u_playback.slot_wraps == (read_slot == `SLOTS - 1)));
    assert (write_slot == slot_after(filling) && (`SLOTS == 2 || \core.u_buffer.slot_wraps == (write_slot == `SLOTS - 1)));
    assert (tail == SLOT_BITS'(head + queued) && \core.u_buffer.u_backlog.u_frames.stored_filled == (queued != 0));
    assert (releases + unreleased == whole);
    assert (any_released == (releases != 0));
    assert (\core.u_playback.on_last == (!active || read_beat == final_beat));
    if (active) assert (\core.u_playback.next_place == BEAT_BITS'(read_beat + 1));
    assert (active ? next_beat == read_beat && read_beat <= final_beat : next_beat == 0);
    assert (!wraps && (m_valid || spare_empty));
    assert (m_valid || (frames == 0 ? silence == 0 : silence + patience <= `LATENCY));

    if (following) begin
        assert (is_intact_on_its_way && picked_beat < IN_BEATS && (picked_last || !picked_full));
        assert (ahead != 0 || out_beat <= picked_beat);
        if (!has_left_the_buffer) begin
            assert (ahead >= leaving && place <= buffered && (place != 0 || next_beat <= picked_beat));
            assert ((is_being_written ? \core.framer_framed_beat_symbols : rows[{picked_slot, picked_beat}]) == (picked_data & used_bits));
            if (place == buffered) assert (picked_beat < in_beat && !picked_last);
            else assert (picked_last ? record == {picked_beat, !picked_full} : record >> 1 > picked_beat);
        end
    end
`endif
end
