//! The flags with which the other commands take what was found.

use crate::capture::detect::{Coding, Layout, Mask, Settings};
use crate::capture::files::Format;
use crate::code::{code_flags, Preset};
use crate::link::{Marker, Scrambler};

/// What the flags depend on besides the settings.
pub struct Flags<'a> {
    pub format: Format,
    pub layout: &'a Layout,
    /// The preset that the user named. Others may have the same code.
    pub preset: Option<&'a Preset>,
}

impl Flags<'_> {
    /// The presets that have the code of `settings`, the user's first.
    pub fn presets(&self, settings: &Settings) -> Vec<&'static Preset> {
        let mut presets: Vec<_> = settings.presets().collect();
        presets.sort_by_key(|preset| self.preset.is_none_or(|named| named.name != preset.name));
        presets
    }

    /// The flags of `gen`.
    pub fn core(&self, settings: &Settings) -> String {
        let Coding { inner, nrzm } = self.layout.coding;
        let inner = inner.zip(settings.link()).map(|(inner, link)| {
            let is_usual = inner.taps == link.protocol.inner_taps(inner.rate);
            let taps = format!(" --inner-taps '{}'", inner.taps);
            format!(
                " --inner {}{}",
                inner.rate,
                those_that_apply(&[(!is_usual, &taps), (inner.qpsk, " --qpsk")])
            )
        });
        self.code_and_link(settings) + &inner.unwrap_or_default() + if nrzm { " --nrzm" } else { "" }
    }

    fn code_and_link(&self, settings: &Settings) -> String {
        if let Some(link) = &settings.standard {
            return format!("--link {}", link.protocol.name());
        }
        let preset = self.presets(settings).into_iter().next();
        let is_ccsds =
            settings.marker == Some(Marker::CCSDS) && preset.is_some_and(|preset| preset.name == "ccsds");
        let (name, implied) = match preset {
            Some(_) if is_ccsds => ("--link ccsds".to_owned(), Mask::Known(Some(Scrambler::CCSDS))),
            Some(preset) => (format!("--code {}", preset.name), Mask::NONE),
            None => (code_flags(&settings.code), Mask::NONE),
        };
        let implies_dual = preset.is_some_and(|preset| preset.dual_basis);
        let marker = settings.marker.filter(|_| !is_ccsds).map(|marker| format!(" --marker {marker}"));
        name + &those_that_apply(&[
            (settings.dual_basis && !implies_dual, " --dual-basis"),
            (!settings.dual_basis && implies_dual, " --no-dual-basis"),
            (settings.depth > 1, &format!(" --interleave {}", settings.depth)),
            (self.layout.variable_length, " --variable-length"),
            (self.layout.zeros_after, " --zeros after"),
            (true, &marker.unwrap_or_default()),
            (settings.mask != implied, &format!(" --scrambler {}", settings.mask.name())),
        ])
    }

    /// The flags of `decode`. A receiver finds the first frame by itself.
    pub fn decode(&self, settings: &Settings) -> String {
        let (is_link, skip) = (settings.link().is_some(), self.layout.skip);
        self.core(settings)
            + &those_that_apply(&[
                (self.format != Format::Raw, &format!(" --format {}", self.format)),
                (!is_link && skip > 0, &format!(" --skip {skip}")),
                (settings.reversal.bits, " --reverse-bits"),
                (settings.reversal.symbols, " --reverse-symbols"),
                // A line of single bits carries messages of whole symbols.
                (is_link && matches!(self.format, Format::Bits | Format::Packed), " --output-format raw"),
            ])
    }
}

fn those_that_apply(flags: &[(bool, &str)]) -> String {
    flags.iter().filter(|(applies, _)| *applies).map(|(_, flag)| *flag).collect()
}
