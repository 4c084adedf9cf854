//! Standard codes by name.

use super::Code;
use crate::error::{Error, ErrorKind, Result};

/// A standard's code, and the basis in which it writes its symbols.
#[derive(Debug)]
#[non_exhaustive]
pub struct Preset {
    /// What `--code` takes, in lower case.
    pub name: &'static str,
    /// n, k, poly, first root and root step, as [`Code::new`] takes them.
    #[doc(hidden)]
    pub parameters: (usize, usize, u32, usize, usize),
    /// Whether the standard sends symbols in the CCSDS dual basis.
    pub dual_basis: bool,
    /// Where the code is defined.
    pub source: &'static str,
    /// What the parameters were checked against.
    #[doc(hidden)]
    pub confirmed_by: &'static str,
    /// The parts of the standard around the code, which a core does not do.
    #[doc(hidden)]
    pub left_to_user: &'static str,
}

impl Preset {
    /// The preset called `name`, in any letter case and with any punctuation.
    ///
    /// # Errors
    /// [`ErrorKind::UnknownPreset`]. The message suggests the nearest name.
    pub fn find(name: &str) -> Result<&'static Self> {
        let wanted = letters_and_digits(name);
        let likeness = |preset: &Self| strsim::jaro_winkler(&wanted, &letters_and_digits(preset.name));
        if let Some(preset) = PRESETS.iter().find(|preset| letters_and_digits(preset.name) == wanted) {
            return Ok(preset);
        }
        let suggestion = PRESETS
            .iter()
            .filter(|preset| likeness(preset) > 0.7)
            .min_by(|a, b| likeness(b).total_cmp(&likeness(a)))
            .map_or(String::new(), |preset| {
                let (n, k, ..) = preset.parameters;
                format!(
                    "did you mean '{}'? That is RS({n},{k}) of {}, which a similar name need not share; ",
                    preset.name, preset.source
                )
            });
        Err(Error::new(format!("unknown code '{name}': {suggestion}`rsfec list` shows the presets"))
            .of_kind(ErrorKind::UnknownPreset))
    }

    /// The code itself.
    pub fn code(&self) -> Code {
        let (n, k, poly, first_root, root_step) = self.parameters;
        Code::new(n, k, poly, first_root, root_step).expect("every preset is a valid code")
    }
}

impl Code {
    /// A standard code by the name that `rsfec list` shows, such as `"dvb"` or `"kp4"`.
    ///
    /// A code has no basis, and the CCSDS presets use the dual one. [`Preset::find`] gives both.
    ///
    /// # Errors
    /// If there is no such preset. The message suggests the nearest name.
    pub fn preset(name: &str) -> Result<Self> {
        Preset::find(name).map(Preset::code)
    }
}

fn letters_and_digits(name: &str) -> String {
    name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// Every preset, in the order that `rsfec list` shows.
pub const PRESETS: &[Preset] = &[
    Preset {
        name: "rs255-239",
        parameters: (255, 239, 0x11d, 1, 1),
        dual_basis: false,
        source: "Shanmugam's 32-lane decoder",
        confirmed_by: "the thesis",
        left_to_user: "all framing: it belongs to no standard",
    },
    Preset {
        name: "rs255-223",
        parameters: (255, 223, 0x11d, 1, 1),
        dual_basis: false,
        source: "Kuila's encoder and error detector",
        confirmed_by: "its generator table",
        left_to_user: "all framing: it belongs to no standard",
    },
    Preset {
        name: "g709",
        parameters: (255, 239, 0x11d, 0, 1),
        dual_basis: false,
        source: "ITU-T G.709 Annex A (also G.975 and GPON G.984.3 clause 13)",
        confirmed_by: "published vectors",
        left_to_user: "framing and scrambling; an OTU row is --interleave 16",
    },
    Preset {
        name: "dvb",
        parameters: (204, 188, 0x11d, 0, 1),
        dual_basis: false,
        source: "ETSI EN 300 744 clause 4.3.2; EN 300 421 clause 4.4.2",
        confirmed_by: "published vectors",
        left_to_user: "energy dispersal, sync byte inversion and the convolutional interleaver",
    },
    Preset {
        name: "isdb",
        parameters: (204, 196, 0x11d, 0, 1),
        dual_basis: false,
        source: "ARIB STD-B31 Attachment (parity of the broadcast TS packet)",
        confirmed_by: "a broadcast capture",
        left_to_user: "the 8 information bytes, which are part of the message; on air, ISDB-T uses dvb",
    },
    Preset {
        name: "atsc",
        parameters: (207, 187, 0x11d, 0, 1),
        dual_basis: false,
        source: "ATSC A/53 Part 2 (main service)",
        confirmed_by: "public implementations",
        left_to_user: "the randomiser, the convolutional interleaver and the trellis code",
    },
    Preset {
        name: "ccsds",
        parameters: (255, 223, 0x187, 112, 11),
        dual_basis: true,
        source: "CCSDS 131.0-B clause 4.3 (E=16)",
        confirmed_by: "published vectors",
        left_to_user: "the sync marker, the randomiser and the mission's --interleave depth",
    },
    Preset {
        name: "ccsds-e8",
        parameters: (255, 239, 0x187, 120, 11),
        dual_basis: true,
        source: "CCSDS 131.0-B clause 4.3 (E=8)",
        confirmed_by: "published vectors",
        left_to_user: "the sync marker, the randomiser and the mission's --interleave depth",
    },
    Preset {
        name: "1000base-t1",
        parameters: (450, 406, 0x211, 0, 1),
        dual_basis: false,
        source: "IEEE 802.3 clause 97.3.2.2",
        confirmed_by: "published vectors",
        left_to_user: "80B/81B blocks, the OAM symbol, scrambling and the order of bits",
    },
    Preset {
        name: "kr4",
        parameters: (528, 514, 0x409, 0, 1),
        dual_basis: false,
        source: "IEEE 802.3 clause 91.5.2.7",
        confirmed_by: "published vectors",
        left_to_user: "transcoding, alignment markers, lane distribution and the order of bits",
    },
    Preset {
        name: "kp4",
        parameters: (544, 514, 0x409, 0, 1),
        dual_basis: false,
        source: "IEEE 802.3 clauses 91.5.2.7 and 119.2.4.6",
        confirmed_by: "published vectors",
        left_to_user: "transcoding, alignment markers, lane distribution and the order of bits",
    },
    Preset {
        name: "ll-fec",
        parameters: (272, 258, 0x409, 0, 1),
        dual_basis: false,
        source: "Ethernet Technology Consortium Low Latency RS-FEC 1.0 clause 3.1.1",
        confirmed_by: "one transcription of the standard",
        left_to_user: "transcoding, padding, alignment markers and the order of bits",
    },
    Preset {
        name: "10g-epon",
        parameters: (255, 223, 0x11d, 0, 1),
        dual_basis: false,
        source: "IEEE 802.3 clause 76.3.2.4.1",
        confirmed_by: "one transcription of the standard",
        left_to_user: "packing 66-bit blocks, padding and the order of bits",
    },
    Preset {
        name: "xgpon-down",
        parameters: (248, 216, 0x11d, 0, 1),
        dual_basis: false,
        source: "ITU-T G.987.3 clause 10 and Annex B",
        confirmed_by: "one transcription of the standard",
        left_to_user: "the synchronisation block and scrambling",
    },
    Preset {
        name: "xgpon-up",
        parameters: (248, 232, 0x11d, 0, 1),
        dual_basis: false,
        source: "ITU-T G.987.3 clause 10 and Annex B",
        confirmed_by: "one transcription of the standard",
        left_to_user: "scrambling; a burst's last word needs --variable-length",
    },
    Preset {
        name: "xgspon",
        parameters: (248, 216, 0x11d, 0, 1),
        dual_basis: false,
        source: "ITU-T G.9807.1 (XGS-PON, both directions)",
        confirmed_by: "public descriptions",
        left_to_user: "the synchronisation blocks and scrambling; a burst's last word needs --variable-length",
    },
    Preset {
        name: "dab-plus",
        parameters: (120, 110, 0x11d, 0, 1),
        dual_basis: false,
        source: "ETSI TS 102 563 clause 6.1",
        confirmed_by: "public implementations",
        left_to_user: "superframe sync; the --interleave depth is the bit rate over 8 kb/s",
    },
    Preset {
        name: "cd-c1",
        parameters: (32, 28, 0x11d, 0, 1),
        dual_basis: false,
        source: "ECMA-130 Annex C",
        confirmed_by: "public implementations",
        left_to_user: "the delay lines, and inverting the parity",
    },
    Preset {
        name: "cd-c2",
        parameters: (28, 24, 0x11d, 0, 1),
        dual_basis: false,
        source: "ECMA-130 Annex C",
        confirmed_by: "public implementations",
        left_to_user: "the delay lines, inverting the parity, and its place at positions 12 to 15, which a parity-last encoder does not make",
    },
    Preset {
        name: "dvd-po",
        parameters: (208, 192, 0x11d, 0, 1),
        dual_basis: false,
        source: "ECMA-267 clause 18",
        confirmed_by: "public implementations",
        left_to_user: "scrambling, and reading the block by columns",
    },
    Preset {
        name: "dvd-pi",
        parameters: (182, 172, 0x11d, 0, 1),
        dual_basis: false,
        source: "ECMA-267 clause 18",
        confirmed_by: "public implementations",
        left_to_user: "scrambling, and reading the block by rows",
    },
    Preset {
        name: "uat-long",
        parameters: (48, 34, 0x187, 120, 1),
        dual_basis: false,
        source: "RTCA DO-282B clause 2.2.3.1.3",
        confirmed_by: "published vectors",
        left_to_user: "the sync word, and telling long messages from basic ones",
    },
    Preset {
        name: "uat-uplink",
        parameters: (92, 72, 0x187, 120, 1),
        dual_basis: false,
        source: "RTCA DO-282B clause 2.2.3.2.3",
        confirmed_by: "public implementations",
        left_to_user: "the sync word; a message is --interleave 6",
    },
    Preset {
        name: "fx25",
        parameters: (255, 239, 0x11d, 1, 1),
        dual_basis: false,
        source: "FX.25 draft 0.01 correlation tag 0x01",
        confirmed_by: "public implementations",
        left_to_user: "the correlation tag, padding, the order of bits, and the zeros after a short message",
    },
    Preset {
        name: "uwb",
        parameters: (63, 55, 0x43, 1, 1),
        dual_basis: false,
        source: "IEEE 802.15.4-2020 clause 15.3.3.2 (HRP UWB)",
        confirmed_by: "published vectors",
        left_to_user: "packing bits into symbols, padding and the convolutional code",
    },
    Preset {
        name: "p25",
        parameters: (36, 20, 0x43, 1, 1),
        dual_basis: false,
        source: "TIA-102.BAAA header data unit code",
        confirmed_by: "published vectors",
        left_to_user: "the inner Golay code and status symbols",
    },
    Preset {
        name: "usb4",
        parameters: (198, 194, 0x11d, 0, 1),
        dual_basis: false,
        source: "USB4 2.0 clause 4.3.1.6",
        confirmed_by: "published vectors",
        left_to_user: "pre-coding, scrambling, sync bits and the order of bits",
    },
];
