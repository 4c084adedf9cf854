//! The host's side of the [protocol](super::protocol).

use std::io::{self, ErrorKind, Read, Write};
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, SerialPort};

use super::protocol::{self, Identity, Status, DECODE, END, ERASED_BIT, LARGEST_VALUE, SET_ERRORS, STATUS};
use super::uart::BITS_IN_A_BYTE;
use crate::capture::transfer::{accept_padded, Engine};
use crate::code::Symbol;
use crate::error::{Error, Result};
use crate::ip::sim::Verdict;

const ATTEMPTS: usize = 3;
/// More bytes than the reply to the longest frame, so that a port that babbles is given up on.
const LONGEST_REPLY: usize = 3 * LARGEST_VALUE;
/// After this long without a byte, the rest of a garbled reply is taken to have passed.
const QUIET: Duration = Duration::from_millis(50);

/// A serial port with the demo at its other end.
pub struct Host {
    port: Box<dyn SerialPort>,
    name: String,
    baud: u32,
    patience: Duration,
}

impl Host {
    /// `patience` is how long a reply may be overdue.
    pub fn open(name: &str, baud: u32, patience: Duration) -> Result<Self> {
        let port = serialport::new(name, baud).open().map_err(|cause| {
            let hint = match cause.kind() {
                serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => "on Linux, join the group dialout",
                // Windows gives this kind both for a port that is missing and for one that is in use.
                serialport::ErrorKind::NoDevice if cfg!(windows) => {
                    "check its name in Device Manager, and if it is there, close any program that has it open"
                }
                serialport::ErrorKind::NoDevice => "close any terminal program that has it open",
                _ => "give the board's serial port, such as /dev/ttyUSB1 or COM4",
            };
            Error::new(format!("cannot open the port {name}: {cause}; {hint}"))
        })?;
        Ok(Self { port, name: name.into(), baud, patience })
    }

    pub fn status(&mut self) -> Result<Status> {
        self.ask_status(STATUS, &[])
    }

    /// Restarts the self-test with `errors` in each word.
    pub fn set_errors(&mut self, errors: usize) -> Result<()> {
        let Identity { code, interleave, .. } = self.status()?.identity;
        if errors > code.n() {
            return Err(Error::new(format!(
                "--errors is {errors}, but a word has only {} symbols",
                code.n()
            )));
        }
        self.ask_status(SET_ERRORS, &[(errors * interleave) as u16]).map(drop)
    }

    fn ask_status(&mut self, command: u8, values: &[u16]) -> Result<Status> {
        let values = self.ask(command, values)?;
        Status::from_values(&values).ok_or_else(|| self.mismatch())
    }

    fn mismatch(&self) -> Error {
        Error::new(format!(
            "the demo on {} is from another version of rsfec; build and load it again",
            self.name
        ))
    }

    fn ask(&mut self, command: u8, values: &[u16]) -> Result<Vec<u16>> {
        let request = protocol::request(command, values);
        let mut was_heard = false;
        for _ in 0..ATTEMPTS {
            let reply = self
                .exchange(&request)
                .map_err(|cause| Error::io("use the port", self.name.as_ref(), cause))?;
            if let Some(values) = protocol::reply_values(&request, &reply) {
                return Ok(values);
            }
            was_heard |= !reply.is_empty();
            // A port that has failed will say so in the next exchange.
            let _ = self.read_until(QUIET, |_| false);
        }
        let problem = if was_heard { "garbled replies" } else { "no reply" };
        Err(Error::new(format!(
            "{problem} from {} in {ATTEMPTS} tries; check that the demo is loaded, that this is its port, and that it runs at --baud {}",
            self.name, self.baud
        )))
    }

    fn exchange(&mut self, request: &[u8]) -> io::Result<Vec<u8>> {
        // The driver takes the request long before the line has carried it.
        let wait = self.patience + self.line_time(request.len());
        self.port.clear(ClearBuffer::Input)?;
        self.port.set_timeout(wait)?;
        self.port.write_all(request)?;
        self.read_until(wait, |byte| byte == END)
    }

    fn line_time(&self, bytes: usize) -> Duration {
        Duration::from_secs_f64((BITS_IN_A_BYTE * bytes) as f64 / f64::from(self.baud))
    }

    /// The bytes up to one that `is_last`, or up to a `silence`.
    fn read_until(&mut self, silence: Duration, is_last: fn(u8) -> bool) -> io::Result<Vec<u8>> {
        self.port.set_timeout(silence)?;
        let (mut bytes, mut chunk) = (Vec::new(), [0; 1024]);
        let deadline = Instant::now() + silence + self.patience + self.line_time(LONGEST_REPLY);
        while !bytes.last().is_some_and(|&byte| is_last(byte))
            && bytes.len() < LONGEST_REPLY
            && Instant::now() < deadline
        {
            match self.port.read(&mut chunk) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(count) => bytes.extend(&chunk[..count]),
                Err(cause) if cause.kind() == ErrorKind::TimedOut => break,
                Err(cause) => return Err(cause),
            }
        }
        Ok(bytes)
    }
}

/// The decoder on a board.
pub struct BoardDecoder {
    pub host: Host,
    pub identity: Identity,
}

impl Engine for BoardDecoder {
    fn encode(&mut self, _: &[Symbol]) -> Result<Vec<Symbol>> {
        Err(Error::new("the demo's encoder serves only its self-test"))
    }

    fn decode(&mut self, frame: &mut [Symbol], erasures: &[usize]) -> Result<Vec<Option<usize>>> {
        let Identity { code, interleave, lanes, .. } = &self.identity;
        if !erasures.is_empty() && !self.identity.erasures {
            return Err(Error::new("the file has erasures (??), but the demo was built without --erasures"));
        }
        // To a decoder of fixed length, a shortened word is one that starts with zeros.
        let takes_length = self.identity.variable_length && frame.len().is_multiple_of(*interleave);
        let padding = if takes_length { 0 } else { code.n() * interleave - frame.len() };
        let mut values = [&vec![0; padding], &*frame].concat();
        erasures.iter().for_each(|position| values[padding + position] |= 1 << ERASED_BIT);

        let length = values.len() - if self.identity.strip_parity { code.parity() * interleave } else { 0 };
        let reply = self.host.ask(DECODE, &values)?;
        if reply.len() != length.next_multiple_of(*lanes) + interleave {
            return Err(self.host.mismatch());
        }
        let verdict = |&status: &u16| Verdict::from_bits(status.into()).correction();
        let verdicts: Vec<_> = reply[reply.len() - interleave..].iter().map(verdict).collect();
        Ok(accept_padded(frame, padding, &reply[..length], &verdicts))
    }
}
