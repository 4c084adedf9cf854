//! The public library. The examples of `docs/library.md` run as documentation tests.

use rand::Rng;
use rsfec::{Code, ErrorKind, Export, FrameIn, Kind, Model, Options, Preset, Result, Simulator};
use serde_json::Value;

use crate::support::sandbox::Sandbox;
use crate::support::traffic::options;
use crate::support::words::{add_errors, random_symbols, seeded};

#[allow(dead_code)]
#[path = "../../examples/build_script.rs"]
mod build_script;

fn small_code() -> Code {
    Code::new(15, 9, 0x13, 1, 1).unwrap()
}

fn kind<T: std::fmt::Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn the_build_script_writes_what_the_command_writes() {
    let sandbox = Sandbox::new();
    build_script::generate(&sandbox.path("")).unwrap();
    sandbox.run("gen decoder --code ccsds --lanes 4 --interleave 4 --name rx --out ip").exits(0);
    assert!(sandbox.read("rx.v") == sandbox.read("ip/rx.v"));
    let [own, mut commands]: [Value; 2] =
        ["rx.json", "ip/rx.json"].map(|name| serde_json::from_slice(&sandbox.read(name)).unwrap());
    commands.as_object_mut().unwrap().remove("checksums");
    assert_eq!(own, commands);
}

#[test]
fn a_preset_with_its_options_encodes_as_the_command_does() {
    let (sandbox, message) = (Sandbox::new(), random_symbols(100, 8, &mut seeded(1)));
    for name in ["ccsds", "dvb"] {
        let preset = Preset::find(name).unwrap();
        let word = Model::new(&preset.code(), &preset.options()).unwrap().encode(&message).unwrap();
        let bytes: Vec<u8> = message.iter().map(|&symbol| symbol as u8).collect();
        let written = sandbox.pipe(&format!("encode - - --code {name} --format raw"), bytes).exits(0).stdout;
        assert!(written.into_iter().map(u16::from).eq(word), "{name}");
    }
}

#[test]
fn the_model_and_the_simulated_cores_agree() -> Result<()> {
    let (code, random) = (small_code(), &mut seeded(2));
    let mut options = options(2, |options| {
        (options.interleave, options.puncture, options.variable_length) = (Some(2), 1, true);
        options.sideband = Some(128);
    });
    let model = Model::new(&code, &options)?;
    let messages: Vec<_> = (0..40).map(|_| random_symbols(2 * random.gen_range(1..=9), 4, random)).collect();
    let encoded = Simulator::new(Kind::Encoder, &code, &options)?.send(messages.clone())?;
    let mut frames = Vec::new();
    for (message, encoded) in messages.iter().zip(encoded) {
        assert_eq!(encoded.symbols, model.encode(message)?);
        let mut frame = FrameIn::from(encoded.symbols);
        frame.erasures = add_errors(&mut frame.symbols, random.gen_range(0..9), 4, random);
        frame.erasures.truncate(2);
        frame.sideband = random.gen();
        frames.push(frame);
    }
    options.erasures = true;
    let mut decoder = Simulator::new(Kind::Decoder, &code, &options)?;
    let decoded = decoder.send(frames.clone())?;
    assert!(decoded.iter().any(|frame| frame.failed) && decoded.iter().any(|frame| frame.changed > 4));
    assert!(decoded.len() == 40 && decoder.cycles() > 40 * 6);
    for (mut frame, decoded) in frames.into_iter().zip(decoded) {
        let words = model.decode(&mut frame.symbols, &frame.erasures)?;
        assert_eq!((decoded.symbols, decoded.sideband), (frame.symbols, frame.sideband));
        assert_eq!((decoded.failed, decoded.changed), (words.contains(&None), words.iter().flatten().sum()));
    }
    Ok(())
}

#[test]
fn every_refusal_has_its_kind() {
    let (code, plain) = (small_code(), Options::default());
    assert_eq!(kind(Preset::find("nosuch")), ErrorKind::UnknownPreset);
    for (n, poly, step) in [(16, 0x13, 1), (15, 0x1f, 1), (15, 0x13, 3)] {
        assert_eq!(kind(Code::new(n, 9, poly, 0, step)), ErrorKind::InvalidCode);
    }
    for wrong in [
        options(1, |options| options.interleave = Some(0)),
        options(1, |options| options.dual_basis = true),
        options(1, |options| options.puncture = 6),
    ] {
        assert_eq!(kind(Model::new(&code, &wrong)), ErrorKind::InvalidOptions);
        assert_eq!(kind(Simulator::new(Kind::Decoder, &code, &wrong)), ErrorKind::InvalidOptions);
        assert_eq!(kind(Export::new(Kind::Decoder, &code, &wrong, "rx")), ErrorKind::InvalidOptions);
    }
    for name in ["", "module", "clk", "a; b"] {
        assert_eq!(kind(Export::new(Kind::Encoder, &code, &plain, name)), ErrorKind::InvalidName);
    }
}

#[test]
fn a_bad_frame_is_refused_and_changes_nothing() {
    let code = small_code();
    let model = Model::new(&code, &options(1, |options| options.interleave = Some(2))).unwrap();
    for message in [vec![], vec![1; 3], vec![1; 20], vec![16; 18]] {
        assert_eq!(kind(model.encode(&message)), ErrorKind::InvalidFrame);
    }
    for (length, erasure) in [(12, 0), (29, 0), (32, 0), (30, 30)] {
        assert_eq!(kind(model.decode(&mut vec![1; length], &[erasure])), ErrorKind::InvalidFrame);
    }

    let mut decoder = Simulator::new(Kind::Decoder, &code, &Options::default()).unwrap();
    let faults: [fn(&mut FrameIn); 8] = [
        |frame| frame.symbols.clear(),
        |frame| frame.symbols.push(0),
        |frame| frame.symbols[3] = 16,
        |frame| frame.erasures.push(0),
        |frame| frame.sideband = 1,
        |frame| frame.parity = Some(2),
        |frame| frame.bypass = true,
        |frame| frame.generator = vec![1; 6],
    ];
    for fault in faults {
        let mut frames = [FrameIn::from(vec![0; 15]), FrameIn::from(vec![0; 15])];
        fault(&mut frames[1]);
        let error = decoder.send(frames).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidFrame && error.to_string().starts_with("frame 1: "));
    }
    let short = decoder.send([vec![0; 3]]).unwrap();
    assert!(short.len() == 1 && short[0].misframed);
}
