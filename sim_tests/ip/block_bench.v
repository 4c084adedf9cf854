// Sends the example design two all-zero packets, with 8 and 9 errors.
module bench;
    reg clock = 0;
    integer cycle = 0, bytes = 0, wrong = 0;
    wire [7:0] byte_out;
    wire [15:0] lost;
    wire valid_out;
    wire damaged = (cycle > 100 && cycle <= 108) || (cycle > 304 && cycle <= 313);

    top receiver (
        .clock(clock), .reset(cycle == 0), .byte_in({8{damaged}}), .valid_in(cycle > 0 && cycle <= 408),
        .byte_out(byte_out), .valid_out(valid_out), .lost_packets(lost)
    );

    always #5 clock = !clock;

    always @(negedge clock) if ($time > 0) begin
        cycle <= cycle + 1;
        bytes = bytes + valid_out;
        wrong = wrong + (valid_out && byte_out != 0);
        if (cycle == 1200) begin
            $display("%0d bytes, %0d wrong, %0d lost", bytes, wrong, lost);
            $finish;
        end
    end
endmodule
