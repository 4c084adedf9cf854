//! The flags that name a code.

use crate::code::{dual_basis, Code, Field, Preset};
use crate::error::{Error, Result};

/// The code that no flags at all stand for.
const DEFAULT_PRESET: &str = "rs255-239";

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Code")]
pub struct CodeArgs {
    /// A preset from `rsfec list`; the other flags override it
    #[arg(long, value_name = "PRESET")]
    pub code: Option<String>,
    /// Symbols in a word
    #[arg(long)]
    pub n: Option<usize>,
    /// Symbols in a message
    #[arg(long)]
    pub k: Option<usize>,
    /// The field's primitive polynomial, with its top term (0x11d with --n and --k)
    #[arg(long, value_parser = parse_poly)]
    pub poly: Option<u32>,
    /// Bits in a symbol, 3 to 12: picks the usual polynomial of that width
    #[arg(long)]
    pub m: Option<usize>,
    /// The generator's roots are alpha^(STEP * (ROOT + i)) (0 with --n and --k)
    #[arg(long, value_name = "ROOT")]
    pub first_root: Option<usize>,
    /// The distance between the exponents of the roots (1 with --n and --k)
    #[arg(long, value_name = "STEP")]
    pub root_step: Option<usize>,
    /// Symbols are in the CCSDS dual basis
    #[arg(long, overrides_with = "no_dual_basis")]
    pub dual_basis: bool,
    /// Symbols are in the conventional basis, whatever the preset says
    #[arg(long)]
    pub no_dual_basis: bool,
}

/// What the flags stand for.
#[derive(Clone, Debug)]
pub struct ResolvedCode {
    pub code: Code,
    pub dual_basis: bool,
    /// Whether any code flag was given.
    pub given: bool,
}

impl CodeArgs {
    pub fn resolve(&self) -> Result<ResolvedCode> {
        let ((n, k, poly, first_root, root_step), preset_is_dual) = match (&self.code, self.n, self.k) {
            (None, Some(n), Some(k)) => ((n, k, 0x11d, 0, 1), false),
            (None, Some(_), None) | (None, None, Some(_)) => {
                return Err(Error::new("give both --n and --k, or a preset with --code"));
            }
            (name, ..) => {
                let preset = Preset::find(name.as_deref().unwrap_or(DEFAULT_PRESET))?;
                (preset.parameters, preset.dual_basis)
            }
        };
        let code = Code::new(
            self.n.unwrap_or(n),
            self.k.unwrap_or(k),
            self.poly_or(poly)?,
            self.first_root.unwrap_or(first_root),
            self.root_step.unwrap_or(root_step),
        )?;
        let dual_basis = self.basis().unwrap_or(preset_is_dual);
        if dual_basis {
            dual_basis::check(&code)?;
        }
        Ok(ResolvedCode { code, dual_basis, given: *self != Self::default() })
    }

    /// Whether the preset's standard shortens a word with zeros after its message.
    pub fn has_zeros_after(&self) -> bool {
        self.code
            .as_deref()
            .and_then(|name| Preset::find(name).ok())
            .is_some_and(|preset| preset.name == "fx25")
    }

    /// Why the flags may not mean what the user thinks.
    pub fn warning(&self) -> Option<String> {
        (self.has_zeros_after() && self.n.is_some_and(|n| n < 255)).then(|| {
            "this is not FX.25's short code, which has its zeros after the message; for a file, give --zeros after, \
             and for a core, put those zeros in and use words of 255 symbols"
                .into()
        })
    }

    /// Whether the dual basis was asked for or refused, if either.
    pub fn basis(&self) -> Option<bool> {
        (self.dual_basis || self.no_dual_basis).then_some(self.dual_basis)
    }

    /// The polynomial that --poly and --m ask for, or `default` if that satisfies them.
    pub fn poly_or(&self, default: u32) -> Result<u32> {
        let poly = self.poly.unwrap_or(default);
        let degree = poly.max(1).ilog2() as usize;
        match self.m {
            Some(m) if m != degree && self.poly.is_some() => Err(Error::new(format!(
                "--poly {poly:#x} has degree {degree}, but --m is {m}; give the polynomial with its top term, or drop one flag"
            ))),
            Some(m) if m != degree => Field::usual_poly(m),
            _ => Ok(poly),
        }
    }
}

fn parse_poly(text: &str) -> std::result::Result<u32, &'static str> {
    let text = text.trim().to_lowercase().replace('_', "");
    let (digits, radix) = [("0x", 16), ("0b", 2), ("0o", 8)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)))
        .unwrap_or((&text, 10));
    u32::from_str_radix(digits, radix).map_err(|_| "write it as 0x11d, 285 or 0b100011101")
}
