// The definitions of GF(2^M), which share nothing with the cores.

// The remainder of a polynomial, by long division.
function automatic [`M-1:0] modulo_poly(input [2*`M-2:0] dividend);
    integer i;
    begin
        for (i = `M - 2; i >= 0; i = i - 1) if (dividend[`M+i]) dividend = dividend ^ (`POLY << i);
        modulo_poly = dividend;
    end
endfunction

// a(x)·b(x) modulo POLY. Each term of b is reduced before the sum, as SAT is slow to reorder XORs.
function automatic [`M-1:0] product(input [`M-1:0] a, input [`M-1:0] b);
    integer i;
    begin
        product = 0;
        for (i = 0; i < `M; i = i + 1) product = product ^ ({`M{b[i]}} & modulo_poly(a << i));
    end
endfunction
