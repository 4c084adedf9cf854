// Replays a trace of a core's ports. support/exported.rs fills in the words with a backtick.
module replay;
    reg clk = 0;
    reg [`WIDTH-1:0] lines [0:`CYCLES-1];
    reg [`WIDTH-1:0] line;
    wire [`WIDTH-1:0] seen;
    integer cycle;

    `INPUTS
    core core (`CONNECTIONS);

    initial begin
        $readmemb("trace", lines);
        for (cycle = 0; cycle < `CYCLES; cycle = cycle + 1) begin
            line = lines[cycle];
            #1;
            if (cycle > 0 && seen !== line) begin
                $display("cycle %0d\nwanted %b\nseen   %b", cycle, line, seen);
                $finish;
            end
            clk = 1;
            #1 clk = 0;
        end
        $display("REPLAYED");
        $finish;
    end
endmodule
