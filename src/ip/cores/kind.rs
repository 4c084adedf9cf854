//! The kinds of core.

/// What a core does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, strum::Display)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    /// Corrects words
    Decoder,
    /// Adds parity to messages
    Encoder,
    /// Flags words that are not codewords
    Checker,
    /// Finds and corrects the frames in a link's line bits
    Receiver,
    /// Turns messages into a link's line bits
    Transmitter,
    /// Turns the soft values of a convolutional code into bits
    Viterbi,
}

impl Kind {
    /// What is left without the link layer.
    pub(crate) fn core(self) -> Self {
        match self {
            Self::Receiver | Self::Viterbi => Self::Decoder,
            Self::Transmitter => Self::Encoder,
            core => core,
        }
    }
}
