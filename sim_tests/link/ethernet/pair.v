// Plays blocks through the manual's module, with errors on its line. Each line of `in` is a block and an error pattern.
module pair (input wire clk);
    reg rst = 1'b1;
    reg [65:0] block, next_block, errors, next_errors;
    wire [65:0] line, received;
    // Left private, `in` would be lost between cycles: version 5.006 takes $fscanf for a write to it.
    integer in /* verilator public */, out;

    initial begin
        in = $fopen("in", "r");
        out = $fopen("out", "w");
    end

    rs_fec_25g fec (
        .tx_clk(clk), .tx_rst(rst), .pcs_tx_hdr(block[1:0]), .pcs_tx_data(block[65:2]), .serdes_tx(line),
        .rx_clk(clk), .rx_rst(rst), .pcs_rx_hdr(received[1:0]), .pcs_rx_data(received[65:2]), .serdes_rx(line ^ errors),
        .rx_locked()
    );

    always @(posedge clk) begin
        if ($fscanf(in, "%h %h", next_block, next_errors) != 2) begin
            $fclose(out);
            $finish;
        end else if (!rst) $fdisplay(out, "%h", received);
        {rst, block, errors} <= {1'b0, next_block, next_errors};
    end
endmodule
