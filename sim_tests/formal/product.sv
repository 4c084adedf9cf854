// A multiplier, and a scaler with its matrix of multiples, against the definition of a product.
module harness (input clk, input [`M-1:0] a, b);
    `include "field.svh"
    wire [`M-1:0] multiplied, scaled;
    wire [`M*`M-1:0] multiples_of_a;
    multiplier multiplier (.a(a), .b(b), .y(multiplied));
    multiples multiples (.x(a), .y(multiples_of_a));
    scaler scaler (.multiples(multiples_of_a), .x(b), .y(scaled));

    // Nothing here has state. The clock is for ABC, which takes only sequential circuits.
    always @(posedge clk) begin
`ifdef COVER
        reached: assert (!(multiplied == 1 && scaled == 1 && a != 1));
`else
        multiplies: assert (multiplied == product(a, b));
        scales: assert (scaled == product(a, b));
`endif
    end
endmodule
