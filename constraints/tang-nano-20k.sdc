# The rsfec demo on the board "tang-nano-20k". Written by `rsfec build`.
create_clock -period 37.037037 [get_ports {clk_in}]
