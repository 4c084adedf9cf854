//! Damaged text gives a result or a one-line error.

use crate::support::damage::damaged;
use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

const SAMPLES: [(&str, &str); 4] = [
    ("hex", "Title\r\n# remark\n@0 0x1f, 8'h2e /* ü\n*/ b'\\x03A' 4dh\n{471f_ff10a0b1}, 47:1f\n"),
    ("hex", "0047 001f\n00ff ????\n"),
    ("dec", "sep=;\nfirst;second\n10;8'd3\n2.5e+01;\"7.0\"\n??;0\n"),
    ("bits", "\u{feff}01001000 01101001\r\n"),
];

#[test]
fn the_text_reader_never_panics_or_hangs() {
    let (sandbox, mut statuses) = (Sandbox::new(), [0; 3]);
    for seed in 0..400 {
        let (format, sample) = SAMPLES[seed % SAMPLES.len()];
        let text = damaged(sample.as_bytes(), &mut seeded(seed as u64));
        let arguments = format!("decode - out --n 7 --k 5 --m {} --format {format}", [8, 8, 10][seed % 3]);
        let mut command = assert_cmd::Command::from_std(sandbox.command(&arguments));
        let output = command.write_stdin(text).timeout(std::time::Duration::from_secs(60)).output().unwrap();
        let (status, stderr) = (output.status.code(), String::from_utf8_lossy(&output.stderr));
        let names_the_place = stderr.lines().last().is_some_and(|line| line.contains("standard input, "));
        assert!(
            matches!(status, Some(0 | 1)) || status == Some(2) && names_the_place,
            "seed {seed}: {stderr}"
        );
        statuses[status.unwrap() as usize] += 1;
    }
    assert!(statuses[0] + statuses[1] > 20 && statuses[2] > 20, "{statuses:?}");
}
