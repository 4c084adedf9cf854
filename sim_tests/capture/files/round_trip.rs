//! What `encode` writes, `decode` gives back whole, whatever the code, the formats and the message.

use rand::seq::SliceRandom;
use rand::Rng;

use crate::support::sandbox::Sandbox;
use crate::support::words::seeded;

const FORMATS: [&str; 5] = ["raw", "hex", "dec", "bits", "packed"];

/// Random symbols, or those that make text look like something else.
fn payload(kind: usize, length: usize, m: usize, random: &mut impl Rng) -> Vec<u16> {
    let symbol = |index: usize| match kind {
        0 => 0,
        1 => random.gen_range(0..2),
        2 => random.gen::<u16>() & 0x111,
        3 => random.gen::<u16>() & 0x777,
        4 => index as u16,
        5 => 0x0b0 | random.gen_range(0..2),
        _ => random.gen(),
    };
    (0..length).map(symbol).map(|symbol| symbol % (1 << m)).collect()
}

/// The file as the manual describes it, with a line of text for each frame.
fn file(frames: &[&[u16]], format: &str, m: usize) -> Vec<u8> {
    let symbols = frames.concat().into_iter();
    let lines = |number: &dyn Fn(&u16) -> String| {
        let line = |frame: &&[u16]| frame.iter().map(number).collect::<Vec<_>>().join(" ") + "\n";
        frames.iter().map(line).collect::<String>().into_bytes()
    };
    match format {
        "raw" => symbols.flat_map(|symbol| symbol.to_le_bytes().into_iter().take(m.div_ceil(8))).collect(),
        "hex" => lines(&|symbol| format!("{symbol:00$x}", m.div_ceil(4))),
        "dec" => lines(&u16::to_string),
        "bits" => symbols.flat_map(|symbol| (0..m).rev().map(move |bit| (symbol >> bit & 1) as u8)).collect(),
        _ => {
            let bits: Vec<u8> =
                symbols.flat_map(|symbol| (0..m).map(move |bit| (symbol >> bit & 1) as u8)).collect();
            bits.chunks(8).map(|byte| byte.iter().rfold(0, |sum, bit| sum << 1 | bit)).collect()
        }
    }
}

#[test]
fn a_file_comes_back_whole_or_is_never_written() {
    const CASES: u64 = 400;
    let (sandbox, mut refusals) = (Sandbox::new(), 0);
    for seed in 0..CASES {
        let random = &mut seeded(seed);
        let m = *[3, 3, 4, 5, 6, 7, 8, 8, 9, 10, 11, 12].choose(random).unwrap();
        let n = random.gen_range(2..20.min(1 << m));
        let (k, depth) = (random.gen_range(1..n), random.gen_range(1..=3));
        let punctured = random.gen_range(0..n - k);
        let [plain, coded] = [(); 2].map(|()| *FORMATS.choose(random).unwrap());
        let mut flags = format!("--m {m} --n {n} --k {k} --interleave {depth} --puncture {punctured}");
        for flag in [" --variable-length", " --reverse-bits", " --reverse-symbols"] {
            flags += if random.gen_ratio(1, 4) { flag } else { "" };
        }
        let has_short_lines = flags.contains("--variable-length") && ["hex", "dec"].contains(&plain);
        let (length, frame) = match has_short_lines {
            true => (depth * random.gen_range(0..30), depth * random.gen_range(1..=k)),
            false => (random.gen_range(0..90), depth * k),
        };
        let symbols = payload(random.gen_range(0..8), length, m, random);
        let message = file(&symbols.chunks(frame).collect::<Vec<_>>(), plain, m);

        let encode = format!("encode - - {flags} --format {plain} --output-format {coded}");
        let sent = sandbox.pipe(&encode, message.clone());
        if sent.status != Some(0) {
            let may_refuse = coded == "packed" && m < 8 || flags.contains("--variable-length");
            assert!(may_refuse && sent.status == Some(2), "{encode}: {}", sent.stderr);
            refusals += 1;
            continue;
        }
        let back = sandbox
            .pipe(&format!("decode - - {flags} --format {coded} --output-format {plain}"), sent.stdout);
        assert_eq!(back.exits(0).stdout, message, "seed {seed}: {encode}");
    }
    assert!(refusals < CASES / 4, "{refusals}");
}
