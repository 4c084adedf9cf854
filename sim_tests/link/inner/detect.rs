//! `detect` on lines with an inner code or NRZ-M.

use super::channel::{hiss, noisy, turned};
use crate::link::line::{bytes, packed, TestLink};
use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

#[test]
fn detect_gives_the_flags_of_soft_values_and_of_hard_bits() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(1));
    for (flags, turns, name, frames) in [
        ("--link ccsds --inner 1/2", 2, "in.s8", 3),
        ("--link ccsds --inner 1/2 --inner-taps '~133,171' --nrzm", 0, "in.s8", 3),
        ("--link ccsds --no-dual-basis --interleave 2 --inner 1/2 --qpsk --nrzm", 5, "in", 3),
        ("--link ccsds --nrzm", 0, "in.s8", 3),
        ("--link dvb --inner 5/6 --qpsk", 5, "in.s8", 60),
    ] {
        let link = TestLink::new(flags);
        let sent = link.messages(frames, random);
        let values =
            [hiss(600, random), turned(&noisy(&link.send(&sent), 0.25, random), turns), hiss(100, random)]
                .concat();
        let (soft, signs): (Vec<u8>, Vec<u16>) =
            values.iter().map(|&value| ((40.0 * value) as i8 as u8, u16::from(value > 0.0))).unzip();
        sandbox.write(name, if name == "in" { packed(&signs) } else { soft });
        let report = sandbox.run(&format!("detect {name} --json")).exits(0).json();
        let decode_flags = report["decode_flags"].as_str().unwrap();
        assert_eq!(
            (report["gen_flags"].as_str(), report["nrzm"] == true),
            (Some(flags), flags.contains("nrzm"))
        );
        sandbox.run(&format!("decode {name} out {decode_flags}"));
        assert!(
            sandbox.read("out").ends_with(&bytes(&sent[frames - 1 - 11 * usize::from(link.is_dvb())..][..1])),
            "{flags}"
        );
    }
    sandbox.write(
        "noise.s8",
        hiss(20_000, random).iter().map(|value| (50.0 * value) as i8 as u8).collect::<Vec<_>>(),
    );
    assert_eq!(sandbox.run("detect noise.s8 --json").exits(1).json()["found"], false);
}
