// Sends one RS(15,11) word with an error to a decoder that nothing resets. Exactly that word must come out.
module power_up;
    reg clk = 0;
    integer sent = 0, received = 0, wrong = 0;
    wire ready, valid;
    wire [3:0] data;
    outer core (
        .clk(clk), .rst(1'b0),
        .s_axis_tdata(sent == 2 ? 4'd9 : 4'd0), .s_axis_tvalid(sent < 15), .s_axis_tready(ready), .s_axis_tlast(1'b0),
        .m_axis_tdata(data), .m_axis_tvalid(valid), .m_axis_tready(1'b1)
    );
    always #5 clk = !clk;
    always @(posedge clk) begin
        if (ready && sent < 15) sent <= sent + 1;
        if (valid !== 1'b0) begin
            received <= received + 1;
            if (data !== 4'd0) wrong <= wrong + 1;
        end
    end
    initial begin
        #3000 $display("%0s: %0d beats, %0d wrong", received == 15 && wrong == 0 ? "PASS" : "FAIL", received, wrong);
        $finish;
    end
endmodule
