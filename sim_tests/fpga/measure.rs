use rsfec::internals::measure::{Method, Target};
use rsfec::internals::measurement::Measurement;

/// 96 flip-flops in `wide` and 8 in each `narrow`, and more ports than a small package has pins.
const DESIGN: &str = "
module core_mix_48(input clk, input [47:0] d, output reg [47:0] q);
    reg [47:0] r;
    always @(posedge clk) begin r <= d; q <= r ^ {r[0], r[47:1]} ^ q; end
endmodule
module core_mix_8(input clk, input [7:0] d, output reg [7:0] q);
    always @(posedge clk) q <= q ^ d;
endmodule
module core(input clk, input [47:0] d, output [47:0] q, output [15:0] p);
    core_mix_48 wide(clk, d, q);
    core_mix_8 narrow_0(clk, q[7:0], p[7:0]);
    core_mix_8 narrow_1(clk, q[15:8], p[15:8]);
endmodule";

fn measure(target: Target) -> Measurement {
    let (measurement, _) =
        Method { target, route: true, stages: true, seed: 1 }.measure(DESIGN, None).unwrap();
    let stages: Vec<_> =
        measurement.stages.iter().map(|stage| (stage.name.as_str(), stage.area.flip_flops)).collect();
    assert_eq!(stages, [("wide", 96), ("narrow", 16)], "{target}");
    assert_eq!(measurement.area.flip_flops, 112, "{target}");
    measurement
}

#[test]
#[ignore = "needs yosys and nextpnr"]
fn routed_targets_give_area_and_a_clock_rate() {
    for target in [Target::Ecp5, Target::Ice40, Target::Gowin] {
        let Measurement { area, timing, .. } = measure(target);
        assert!((64..200).contains(&area.logic), "{target}: {area:?}");
        let timing = timing.unwrap();
        assert!((100.0..2000.0).contains(&timing.mhz), "{target}: {timing:?}");
    }
}

#[test]
#[ignore = "needs yosys"]
fn xilinx_targets_give_area_alone() {
    for target in [Target::Xc7, Target::Xc3se] {
        let Measurement { area, timing, .. } = measure(target);
        assert_eq!((area.logic, timing), (64, None));
    }
}

#[test]
#[ignore = "needs yosys, OpenSTA and the cell library"]
fn the_asic_estimate_counts_gates_and_times_them() {
    let Measurement { area, timing, asic, .. } = measure(Target::Asic);
    // 112 flip-flops of 4 gates, and 112 XORs of 2.3 with a few buffers.
    assert!((700..1000).contains(&area.logic), "{area:?}");
    assert!((500.0..5000.0).contains(&timing.unwrap().mhz));
    assert!(asic.unwrap().milliwatts > 1.0);
}
