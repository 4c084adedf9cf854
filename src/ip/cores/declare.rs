//! How an option is declared. Its field, flag, help, manifest key and plain checks all follow from that.

use serde_json::Value;

use super::kind::Kind;

/// Where an option applies.
#[derive(Clone, Copy)]
pub struct Rules {
    pub cores: &'static [Kind],
    /// The highest value of a number, whose lowest is then 1.
    pub most: Option<u64>,
    /// Why a link cannot have it, if it cannot.
    pub unsuited_to_links: Option<&'static str>,
    /// Whether a decoder with it has to take a beat every cycle.
    pub needs_full_rate: bool,
}

pub const ANY_CORE: Rules = Rules::of(&[Kind::Encoder, Kind::Decoder, Kind::Checker]);
pub const EVERYTHING: Rules = Rules::of(&[Kind::Encoder, Kind::Decoder, Kind::Checker, Kind::Viterbi]);
pub const ENCODER: Rules = Rules::of(&[Kind::Encoder]);
pub const DECODER: Rules = Rules::of(&[Kind::Decoder]);
pub const DECODER_OR_CHECKER: Rules = Rules::of(&[Kind::Decoder, Kind::Checker]);
pub const LINK: Rules = Rules::of(&[Kind::Receiver, Kind::Transmitter]);
pub const INNER_CODE: Rules = Rules::of(&[Kind::Receiver, Kind::Transmitter, Kind::Viterbi]);

impl Rules {
    const fn of(cores: &'static [Kind]) -> Self {
        Self { cores, most: None, unsuited_to_links: None, needs_full_rate: false }
    }

    pub fn applies_to(&self, kind: Kind) -> bool {
        self.cores.contains(&kind) || kind != Kind::Viterbi && self.cores.contains(&kind.core())
    }

    pub const fn up_to(self, most: usize) -> Self {
        Self { most: Some(most as u64), ..self }
    }

    pub const fn but_no_link_since(self, reason: &'static str) -> Self {
        Self { unsuited_to_links: Some(reason), ..self }
    }

    pub const fn at_full_rate(self) -> Self {
        Self { needs_full_rate: true, ..self }
    }
}

/// An option, and what some [`Options`](super::Options) hold for it.
pub struct Setting {
    /// The field's name, which is also the manifest's key.
    pub key: &'static str,
    pub value: Value,
    pub is_given: bool,
    pub rules: Rules,
}

impl Setting {
    /// Without its value.
    pub fn name(&self) -> String {
        format!("--{}", self.key.replace('_', "-"))
    }

    /// As it is typed.
    pub fn flag(&self) -> String {
        match &self.value {
            Value::Bool(_) => self.name(),
            // A shell would take a leading ~ for a home folder.
            Value::String(text) if text.starts_with('~') => format!("{} '{text}'", self.name()),
            Value::String(text) => format!("{} {text}", self.name()),
            number => format!("{} {number}", self.name()),
        }
    }
}

/// Declares `Options`: first the fields that other flags set, and then each `name: type = default, rules;`.
macro_rules! options {
    (
        $(#[doc = $about:literal])+
        { $($(#[doc = $other_help:literal])+ $other:ident: $other_kind:ty,)+ }
        $($(#[doc = $help:literal])+ $(#[arg($($flag:tt)+)])? $name:ident: $kind:ty = $default:expr, $rules:expr;)+
    ) => {
        $(#[doc = $about])+
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Core", about = None, long_about = None))]
        #[non_exhaustive]
        pub struct Options {
            $($(#[doc = $help])+ #[cfg_attr(feature = "cli", arg($($($flag)+)?))] pub $name: $kind,)+
            $($(#[doc = $other_help])+ #[cfg_attr(feature = "cli", arg(skip))] pub $other: $other_kind,)+
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($name: $default,)+ $($other: Default::default(),)+ }
            }
        }

        impl Options {
            pub(crate) fn settings(&self) -> Vec<Setting> {
                let usual = Self::default();
                vec![$(Setting {
                    key: stringify!($name),
                    value: serde_json::json!(self.$name),
                    is_given: self.$name != usual.$name,
                    rules: $rules,
                },)+]
            }

            /// Without the options that this kind of core does not have, for a link whose two ends share flags.
            #[cfg(feature = "cli")]
            pub(crate) fn only_for(&self, kind: Kind) -> Self {
                Self {
                    $($name: if $rules.applies_to(kind) { self.$name } else { $default },)+
                    ..self.clone()
                }
            }
        }
    };
}

pub(super) use options;
