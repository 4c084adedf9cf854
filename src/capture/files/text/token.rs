//! The grammar of a text file. The longest match wins, and anything else is an error.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(subpattern digits = r"[0-9a-fA-F?][0-9a-fA-F?_]*")]
pub enum Token {
    /// `1f`, `471f_ff10` or `??`.
    #[regex("(?&digits)", priority = 3)]
    Digits,
    /// `0x1f`, `\x1f`, `8'h1f` or `1fh`.
    #[regex(r"(0[xX]|\\x|[0-9]*'[hH])_*(?&digits)|(?&digits)[hH]")]
    HexLiteral,
    /// `8'd31`.
    #[regex("[0-9]+'[dD][0-9][0-9_]*")]
    DecimalLiteral,
    /// `31.0`, `31.` or `3.1e+01`, from a table of floats.
    #[regex(r"[0-9]+(\.[0-9]*([eE][+-]?[0-9]+)?|[eE]\+[0-9]+)")]
    Float,
    /// Verilog's other bases.
    #[regex("[0-9]+'[bBoO][0-9]")]
    OtherLiteral,
    /// A prefix without digits.
    #[regex(r"0[xX]|\\x")]
    Prefix,
    /// `@10`, in a `$readmemh` file.
    #[regex("@[0-9a-fA-F_]*")]
    Address,
    /// What opens one of Python's byte strings.
    #[regex(r#"b["']"#)]
    BytesStart,

    /// The last three are a byte-order mark, a zero-width space and DOS's end of file.
    #[regex(r"[\s--[\t\r\n]]|[\u{feff}\u{200b}\u{1a}]")]
    Space,
    #[regex("[\"'‘’“”]")]
    Quote,
    #[token("\t")]
    Tab,
    #[regex("[,;]")]
    Comma,
    /// Joins a list, as in `47:1f` and `47-1f`.
    #[regex("[:-]")]
    Joint,
    #[regex(r"[\[{(]|bytearray\(")]
    Open,
    #[regex(r"[\]})]")]
    Close,
    #[regex("\r\n?|\n")]
    LineEnd,

    #[regex("#|//")]
    LineComment,
    #[token("/*")]
    BlockComment,
    /// What a spreadsheet writes for a formula that failed. In other languages it is known by the next cell.
    #[regex(r"#(N/A|NAME\?|(VALUE|REF|DIV/0|NUM|NULL|SPILL|CALC)!)")]
    #[regex(r"#(NV|N/D|[A-Z¡¿]+[!?])[,;\t]")]
    CellError,
}

impl Token {
    /// Whether it may stand between the titles at the start of a file.
    pub fn is_filler(self) -> bool {
        use Token::{BlockComment, Comma, LineComment, LineEnd, Quote, Space, Tab};
        matches!(self, LineEnd | LineComment | BlockComment | Space | Comma | Tab | Quote)
    }
}
