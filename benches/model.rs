//! The software decoder and libfec's, side by side on the same words: `cargo bench --bench model`.
//! Then a CCSDS capture against its aligned words, the cost of `decode`'s second opinion, and both Viterbi decoders.
//!
//! libfec is loaded when this runs, so building the package does not need it.

use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::time::{Duration, Instant};

use libloading::Library;
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rsfec::internals::link::inner::{InnerEncoder, ViterbiModel};
use rsfec::internals::opinion::{GoodFrame, Reading, SecondOpinion};
use rsfec::internals::{Codec, FrameCodec, LineBits, LineFormat, ModelReceiver, ModelTransmitter, Plan};
use rsfec::{Code, Kind, Link, Options, Symbol};

const WORDS: usize = 2000;
/// The fastest round counts, since other programs can only slow one down.
const ROUNDS: usize = 9;
/// Frames in the capture, words in each, and the bytes that `rsfec decode` reads at a time.
const FRAMES: usize = 50;
const DEPTH: usize = 4;
const CHUNK: usize = 256;
const VITERBI_BYTES: usize = 8192;

type Init = unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int) -> *mut c_void;
type Decode<T> = unsafe extern "C" fn(*mut c_void, *mut T, *mut c_int, c_int) -> c_int;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // SAFETY: libfec runs nothing when it is loaded.
    let libfec =
        unsafe { Library::new("libfec.so.0") }.map_err(|cause| format!("libfec is needed: {cause}"))?;
    let mut random = ChaCha8Rng::seed_from_u64(1);
    println!("{:10} {:>6} {:>12} {:>12} {:>6}", "code", "errors", "rsfec Mb/s", "libfec Mb/s", "ratio");
    for name in ["rs255-239", "ccsds", "kp4", "usb4", "cd-c1"] {
        let code = Code::preset(name)?;
        let codec = Codec::new(&code);
        for errors in [0, code.t()] {
            let words: Vec<_> = (0..WORDS).map(|_| noisy_word(&codec, errors, &mut random)).collect();
            let ours = time(&words, errors, |word| codec.decode(word, &[]));
            let theirs = match code.m() {
                ..=8 => time_libfec::<u8>(&libfec, "char", &code, &words, errors)?,
                _ => time_libfec::<u32>(&libfec, "int", &code, &words, errors)?,
            };
            let rate = |time: Duration| (WORDS * code.k() * code.m()) as f64 / time.as_secs_f64() / 1e6;
            let (ours, theirs) = (rate(ours), rate(theirs));
            println!("{name:10} {errors:6} {ours:12.0} {theirs:12.0} {:6.1}", ours / theirs);
        }
    }
    compare_capture(&mut random)?;
    compare_opinion(&mut random)?;
    compare_viterbi(&libfec, &mut random)
}

/// The same words with and without the second opinion that `rsfec decode` takes. Clean ones leave it the largest share.
fn compare_opinion(random: &mut impl Rng) -> Result<(), Box<dyn std::error::Error>> {
    println!("\n{:10} {:>6} {:>12} {:>14}", "code", "errors", "alone Mb/s", "opinion's cost");
    for (name, errors) in [("rs255-239", 0), ("rs255-239", 8), ("ccsds", 0), ("ccsds", 16)] {
        let code = Code::preset(name)?;
        let reading = Reading { is_scrambler_assumed: true, ..Reading::new(&code, 1, false) };
        let received: Vec<_> = (0..WORDS).map(|_| noisy_word(&Codec::new(&code), errors, random)).collect();
        let alone = time(&received, errors, |word| reading.codec.decode(word, &[])[0]);
        let mut corrected = received.clone();
        corrected.iter_mut().for_each(|word| drop(reading.codec.decode(word, &[])));
        let opinion = fastest(|| {
            let mut opinion = SecondOpinion::new(&reading);
            for (received, corrected) in received.iter().zip(&corrected) {
                opinion.see(&GoodFrame { first_word: 0, position: 0, lead: Some(&[]), received, corrected });
            }
            assert!(opinion.objections().is_empty());
        });
        let rate = (WORDS * code.k() * code.m()) as f64 / alone.as_secs_f64() / 1e6;
        println!("{name:10} {errors:6} {rate:12.0} {:13.1}%", 100.0 * opinion.div_duration_f64(alone));
    }
    Ok(())
}

/// Both Viterbi decoders on the same noisy values at rate 1/2, from which both must get every bit.
fn compare_viterbi(libfec: &Library, random: &mut impl Rng) -> Result<(), Box<dyn std::error::Error>> {
    // libfec sends the polynomials in this order.
    let mut options = Options::default();
    (options.inner_taps, options.soft_bits) = (Some("133,171".parse()?), Some(8));
    let plan = Plan::new(Kind::Viterbi, &Code::preset("ccsds")?, &options)?;
    let inner = plan.viterbi().ok_or("it is a Viterbi decoder")?;
    let (message, mut encoder, mut line) = (
        (0..VITERBI_BYTES).map(|_| random.gen()).collect::<Vec<u8>>(),
        InnerEncoder::new(inner),
        LineBits::default(),
    );
    let bits =
        message.iter().chain(&[0; 16]).flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
    bits.for_each(|bit| encoder.encode(bit, &mut line));
    let values: Vec<i8> =
        line.bits_from(0).map(|bit| if bit { 60 } else { -60 } + random.gen_range(-65..=65)).collect();
    let signed: Vec<Symbol> = values.iter().map(|&value| (value as u8).into()).collect();
    let ours = fastest(|| {
        let mut decoded = LineBits::default();
        ViterbiModel::new(inner).decode(black_box(&signed), &mut decoded);
        assert!(decoded
            .symbols(0, VITERBI_BYTES, 8)
            .into_iter()
            .eq(message.iter().map(|&byte| Symbol::from(byte))));
    });
    let (unsigned, steps): (Vec<u8>, _) =
        (values.iter().map(|&value| value as u8 ^ 0x80).collect(), 8 * VITERBI_BYTES as c_int);
    // SAFETY: the types are those of fec.h, and both buffers hold the steps that libfec is told of.
    let theirs = unsafe {
        let state = libfec.get::<unsafe extern "C" fn(c_int) -> *mut c_void>(b"create_viterbi27")?(steps);
        let start = *libfec.get::<unsafe extern "C" fn(*mut c_void, c_int) -> c_int>(b"init_viterbi27")?;
        let update = *libfec
            .get::<unsafe extern "C" fn(*mut c_void, *const u8, c_int) -> c_int>(b"update_viterbi27_blk")?;
        let trace = *libfec.get::<unsafe extern "C" fn(*mut c_void, *mut u8, c_int, c_int) -> c_int>(
            b"chainback_viterbi27",
        )?;
        fastest(|| {
            let mut decoded = vec![0; VITERBI_BYTES];
            start(state, 0);
            update(state, unsigned.as_ptr(), steps + 6);
            trace(state, decoded.as_mut_ptr(), steps, 0);
            assert!(decoded == message);
        })
    };
    let [ours, theirs] = [ours, theirs].map(|time| f64::from(steps) / time.as_secs_f64() / 1e6);
    println!("\n{:10} {:>12} {:>12} {:>6}", "code", "rsfec Mb/s", "libfec Mb/s", "ratio");
    println!("{:10} {ours:12.1} {theirs:12.1} {:6.1}", "Viterbi", ours / theirs);
    Ok(())
}

fn fastest(work: impl Fn()) -> Duration {
    let round = |_| {
        let start = Instant::now();
        work();
        start.elapsed()
    };
    (0..ROUNDS).map(round).min().unwrap_or_default()
}

/// A capture of clean frames, which leave the search the largest share, at each bit offset.
fn compare_capture(random: &mut impl Rng) -> Result<(), Box<dyn std::error::Error>> {
    let format = LineFormat::new(&Link::ccsds(), &Code::preset("ccsds")?, DEPTH, 0)?;
    let link = format.clone().into();
    let message = |_| (0..format.message_length()).map(|_| random.gen_range(0..256)).collect();
    let messages: Vec<Vec<Symbol>> = (0..FRAMES).map(message).collect();
    let rate =
        |time: Duration| (8 * messages.len() * format.message_length()) as f64 / time.as_secs_f64() / 1e6;
    let codec = FrameCodec::new(&format.code, DEPTH, true);
    let frames: Vec<_> = messages.iter().map(|message| codec.encode(message)).collect();
    println!("\n{:>10} {:>12} {:>12} {:>6}", "bit offset", "capture Mb/s", "aligned Mb/s", "ratio");
    for offset in 0..8 {
        let (mut transmitter, mut line) = (ModelTransmitter::new(&link, true), LineBits::default());
        line.push_zeros(offset);
        messages.iter().for_each(|message| transmitter.send(message, &mut line));
        line.push_zeros_to_fill(8);
        let capture = line.symbols(0, line.end() as usize / 8, 8);
        let round = |_| {
            let (start, mut receiver) = (Instant::now(), ModelReceiver::new(&link, true));
            let received = capture.chunks(CHUNK).flat_map(|bytes| receiver.receive(black_box(bytes), 8));
            let good = received.filter(|frame| frame.is_good()).count();
            assert_eq!(good + receiver.finish().0.len(), messages.len());
            start.elapsed()
        };
        let received = rate((0..ROUNDS).map(round).min().unwrap_or_default());
        let aligned = rate(time(&frames, 0, |frame| codec.decode(frame, &[]).into_iter().sum()));
        println!("{offset:10} {received:12.0} {aligned:12.0} {:6.2}", received / aligned);
    }
    Ok(())
}

fn noisy_word(codec: &Codec, errors: usize, random: &mut impl Rng) -> Vec<Symbol> {
    let code = codec.code();
    let message: Vec<Symbol> = (0..code.k()).map(|_| random.gen_range(0..1 << code.m())).collect();
    let mut word = codec.encode(&message);
    for position in sample(random, code.n(), errors) {
        word[position] ^= random.gen_range(1..1 << code.m());
    }
    word
}

/// How long `decode` takes over all `words`, each of which must have `errors` corrected.
fn time<T: Clone>(words: &[Vec<T>], errors: usize, decode: impl Fn(&mut [T]) -> Option<usize>) -> Duration {
    let round = |_| {
        let mut words = words.to_vec();
        let start = Instant::now();
        for word in &mut words {
            assert_eq!(decode(black_box(word)), Some(errors));
        }
        start.elapsed()
    };
    (0..ROUNDS).map(round).min().unwrap_or_default()
}

/// The same for libfec's decoder of the C type called `suffix`, which must be `T`.
fn time_libfec<T: Clone + TryFrom<Symbol>>(
    libfec: &Library,
    suffix: &str,
    code: &Code,
    words: &[Vec<Symbol>],
    errors: usize,
) -> Result<Duration, libloading::Error> {
    let convert = |word: &Vec<Symbol>| word.iter().filter_map(|&symbol| T::try_from(symbol).ok()).collect();
    let words: Vec<Vec<T>> = words.iter().map(convert).collect();
    let pad = (1 << code.m()) - 1 - code.n();
    let [m, poly, first_root, step, roots, pad] =
        [code.m(), code.poly() as usize, code.first_root(), code.root_step(), code.parity(), pad]
            .map(|x| x as c_int);
    // SAFETY: the types are those of fec.h, the code is valid, and every word has n symbols.
    unsafe {
        let state = libfec.get::<Init>(format!("init_rs_{suffix}").as_bytes())?(
            m, poly, first_root, step, roots, pad,
        );
        let decode = *libfec.get::<Decode<T>>(format!("decode_rs_{suffix}").as_bytes())?;
        Ok(time(&words, errors, |word| {
            decode(state, word.as_mut_ptr(), std::ptr::null_mut(), 0).try_into().ok()
        }))
    }
}
