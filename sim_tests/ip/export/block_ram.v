// A model of the ECP5's block RAM, and a bench that compares three sets of memories: see families.rs.
module DP16KD (
    input CLKA, CEA, OCEA, WEA, RSTA, CSA0, CSA1, CSA2, CLKB, CEB, OCEB, WEB, RSTB, CSB0, CSB1, CSB2,
    input ADA0, ADA1, ADA2, ADA3, ADA4, ADA5, ADA6, ADA7, ADA8, ADA9, ADA10, ADA11, ADA12, ADA13, ADB0, ADB1, ADB2,
        ADB3, ADB4, ADB5, ADB6, ADB7, ADB8, ADB9, ADB10, ADB11, ADB12, ADB13,
    input DIA0, DIA1, DIA2, DIA3, DIA4, DIA5, DIA6, DIA7, DIA8, DIA9, DIA10, DIA11, DIA12, DIA13, DIA14, DIA15,
        DIA16, DIA17, DIB0, DIB1, DIB2, DIB3, DIB4, DIB5, DIB6, DIB7, DIB8, DIB9, DIB10, DIB11, DIB12, DIB13, DIB14,
        DIB15, DIB16, DIB17,
    output DOA0, DOA1, DOA2, DOA3, DOA4, DOA5, DOA6, DOA7, DOA8, DOA9, DOA10, DOA11, DOA12, DOA13, DOA14, DOA15,
        DOA16, DOA17, DOB0, DOB1, DOB2, DOB3, DOB4, DOB5, DOB6, DOB7, DOB8, DOB9, DOB10, DOB11, DOB12, DOB13, DOB14,
        DOB15, DOB16, DOB17
);
    parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18, REGMODE_A = "NOREG", REGMODE_B = "NOREG";
    parameter WRITEMODE_A = "", WRITEMODE_B = "", RESETMODE = "", ASYNC_RESET_RELEASE = "", GSR = "";
    parameter CSDECODE_A = "", CSDECODE_B = "", CLKAMUX = "", CLKBMUX = "";
    parameter [319:0] INITVAL_00=0, INITVAL_01=0, INITVAL_02=0, INITVAL_03=0, INITVAL_04=0, INITVAL_05=0,
        INITVAL_06=0, INITVAL_07=0, INITVAL_08=0, INITVAL_09=0, INITVAL_0A=0, INITVAL_0B=0, INITVAL_0C=0,
        INITVAL_0D=0, INITVAL_0E=0, INITVAL_0F=0, INITVAL_10=0, INITVAL_11=0, INITVAL_12=0, INITVAL_13=0,
        INITVAL_14=0, INITVAL_15=0, INITVAL_16=0, INITVAL_17=0, INITVAL_18=0, INITVAL_19=0, INITVAL_1A=0,
        INITVAL_1B=0, INITVAL_1C=0, INITVAL_1D=0, INITVAL_1E=0, INITVAL_1F=0, INITVAL_20=0, INITVAL_21=0,
        INITVAL_22=0, INITVAL_23=0, INITVAL_24=0, INITVAL_25=0, INITVAL_26=0, INITVAL_27=0, INITVAL_28=0,
        INITVAL_29=0, INITVAL_2A=0, INITVAL_2B=0, INITVAL_2C=0, INITVAL_2D=0, INITVAL_2E=0, INITVAL_2F=0,
        INITVAL_30=0, INITVAL_31=0, INITVAL_32=0, INITVAL_33=0, INITVAL_34=0, INITVAL_35=0, INITVAL_36=0,
        INITVAL_37=0, INITVAL_38=0, INITVAL_39=0, INITVAL_3A=0, INITVAL_3B=0, INITVAL_3C=0, INITVAL_3D=0,
        INITVAL_3E=0, INITVAL_3F=0;
    reg [64*320-1:0] contents = {INITVAL_3F, INITVAL_3E, INITVAL_3D, INITVAL_3C, INITVAL_3B, INITVAL_3A, INITVAL_39,
        INITVAL_38, INITVAL_37, INITVAL_36, INITVAL_35, INITVAL_34, INITVAL_33, INITVAL_32, INITVAL_31, INITVAL_30,
        INITVAL_2F, INITVAL_2E, INITVAL_2D, INITVAL_2C, INITVAL_2B, INITVAL_2A, INITVAL_29, INITVAL_28, INITVAL_27,
        INITVAL_26, INITVAL_25, INITVAL_24, INITVAL_23, INITVAL_22, INITVAL_21, INITVAL_20, INITVAL_1F, INITVAL_1E,
        INITVAL_1D, INITVAL_1C, INITVAL_1B, INITVAL_1A, INITVAL_19, INITVAL_18, INITVAL_17, INITVAL_16, INITVAL_15,
        INITVAL_14, INITVAL_13, INITVAL_12, INITVAL_11, INITVAL_10, INITVAL_0F, INITVAL_0E, INITVAL_0D, INITVAL_0C,
        INITVAL_0B, INITVAL_0A, INITVAL_09, INITVAL_08, INITVAL_07, INITVAL_06, INITVAL_05, INITVAL_04, INITVAL_03,
        INITVAL_02, INITVAL_01, INITVAL_00};
    wire [13:0] address_a = {ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1,
        ADA0};
    wire [13:0] address_b = {ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1,
        ADB0};
    wire [17:0] in_a = {DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6, DIA5, DIA4,
        DIA3, DIA2, DIA1, DIA0};
    wire [17:0] in_b = {DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10, DIB9, DIB8, DIB7, DIB6, DIB5, DIB4,
        DIB3, DIB2, DIB1, DIB0};
    wire [17:0] out_a, out_b;
    assign {DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5, DOA4, DOA3, DOA2,
        DOA1, DOA0} = out_a;
    assign {DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5, DOB4, DOB3, DOB2,
        DOB1, DOB0} = out_b;

    // Where a bit of a row lies in `contents`: bytes of nine bits, two to each twenty.
    function integer place(input integer width, address, pin);
        integer byte_;
        begin
            byte_ = width > 9 ? address / 8 / (width / 9) * (width / 9) + pin / 9 : address / 8;
            place = byte_ / 2 * 20 + byte_ % 2 * 9 + (width < 9 ? address % 8 / width * width + pin : pin % 9);
        end
    endfunction

    task access(input integer width, input [13:0] address, input write, input [35:0] d, inout [35:0] q);
        integer pin;
        for (pin = 0; pin < width; pin = pin + 1) begin
            q[pin] = contents[place(width, address, pin)];
            if (write && (width <= 9 || address[pin / 9])) contents[place(width, address, pin)] = d[pin];
        end
    endtask

    reg [35:0] read_a, read_b, latch_a, latch_b, register_a, register_b;
    always @(posedge CLKA or posedge CLKB) begin
        if (CEA && {RSTA, CSA2, CSA1, CSA0} == 0) access(DATA_WIDTH_A, address_a, WEA, {in_b, in_a}, read_a);
        if (CEB && {RSTB, CSB2, CSB1, CSB0} == 0) access(DATA_WIDTH_B, address_b, WEB, in_b, read_b);
        // At its widest, port B has the outputs of both.
        {latch_a, latch_b} <= DATA_WIDTH_B == 36 ? {read_b, read_b >> 18} : {read_a, read_b};
        if (OCEA) register_a <= latch_a;
        if (OCEB) register_b <= latch_b;
    end
    assign out_a = REGMODE_A == "OUTREG" ? register_a : latch_a;
    assign out_b = REGMODE_B == "OUTREG" ? register_b : latch_b;
endmodule

module bench;
    reg clk = 0, read;
    reg [4:0] write;
    reg [13:0] address, write_address, pool [0:15];
    reg [95:0] d;
    wire [`BITS-1:0] wanted, from_inferred, from_ours;
    plain plain (.clk(clk), .read(read), .write(write), .address(address), .write_address(write_address),
        .d(d), .q(wanted));
    inferred inferred (.clk(clk), .read(read), .write(write), .address(address), .write_address(write_address),
        .d(d), .q(from_inferred));
    ours ours (.clk(clk), .read(read), .write(write), .address(address), .write_address(write_address),
        .d(d), .q(from_ours));

    // A few rows are filled, and then read and written in parts at random, never both at once.
    integer cycle, inferred_wrong = 0, ours_wrong = 0, unknown = 0;
    initial begin
        for (cycle = 0; cycle < 16; cycle = cycle + 1) pool[cycle] = $random;
        for (cycle = 0; cycle < 200; cycle = cycle + 1) begin
            address = pool[$random & 15];
            write_address = pool[cycle < 16 ? cycle : $random & 15];
            read = cycle >= 16 && (cycle < 20 || $random & 1);
            write = read ? 0 : cycle < 16 ? 5'h1f : $random;
            d = {$random, $random, $random};
            #1 clk = 1;
            #1 clk = 0;
            if (cycle >= 20) begin
                unknown = unknown + (^wanted === 1'bx);
                inferred_wrong = inferred_wrong + (from_inferred !== wanted);
                ours_wrong = ours_wrong + (from_ours !== wanted);
            end
        end
        $display("inferred %0d wrong, ours %0d wrong, %0d unknown", inferred_wrong, ours_wrong, unknown);
    end
endmodule
