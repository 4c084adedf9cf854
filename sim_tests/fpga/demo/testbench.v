// Lets the demo test itself, then sends it the bytes of requests.bin, waiting for the reply to each
// request. Prints every byte that comes back, and last the LEDs.
`timescale 1ps / 1ps

module testbench;
    parameter DIVISOR = 104;
    localparam END = 8'h84;
    localparam SELF_TEST_CYCLES = 6000;
    localparam MOST_CYCLES = 3000000;

    reg clk = 0, rx = 1;
    wire tx, alive, pass, fail;
    demo board (.clk_in(clk), .uart_rx(rx), .uart_tx(tx), .led_alive(alive), .led_pass(pass), .led_fail(fail));
    always #1 clk = !clk;

    integer file, next, sending, hearing, requests = 0, replies = 0;
    reg [9:0] frame;
    reg [7:0] heard;

    initial begin
        file = $fopen("requests.bin", "rb");
        #(2 * SELF_TEST_CYCLES);
        for (next = $fgetc(file); next >= 0; next = $fgetc(file)) begin
            frame = {1'b1, next[7:0], 1'b0};
            for (sending = 0; sending < 10; sending = sending + 1) begin
                rx = frame[sending];
                #(2 * DIVISOR);
            end
            if (next == END) requests = requests + 1;
            wait (replies == requests);
        end
        $display("leds pass=%b fail=%b", pass, fail);
        $finish;
    end

    initial begin
        #(2 * SELF_TEST_CYCLES);
        forever begin
            @(negedge tx) #(DIVISOR);
            for (hearing = 0; hearing < 8; hearing = hearing + 1) #(2 * DIVISOR) heard[hearing] = tx;
            #(2 * DIVISOR) $display("byte %0d", heard);
            if (heard == END) replies = replies + 1;
        end
    end

    initial #(2 * MOST_CYCLES) $finish;
endmodule
