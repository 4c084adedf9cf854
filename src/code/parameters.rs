//! The five numbers that define a Reed-Solomon code.

use std::fmt;

use super::field::{Field, Symbol, WIDTHS};
use crate::error::{Error, ErrorKind, Result};

/// The most parity symbols that a code may have.
pub const MAX_PARITY: usize = 256;

/// A systematic Reed-Solomon code over GF(2^m): k message symbols, then n−k parity symbols.
///
/// The generator's roots are α^(root_step·(first_root + i)) for i = 0 … n−k−1, as in libfec.
/// The first symbol of a word is its highest-degree coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    n: usize,
    k: usize,
    field: Field,
    first_root: usize,
    root_step: usize,
}

impl Code {
    /// A code from its parameters. `poly` includes its top term, and its degree is the symbol width.
    ///
    /// # Errors
    /// Unless `poly` is primitive and of degree 3 to 12, 0 < k < n < 2^m, n−k ≤ 256, `first_root`
    /// and `root_step` are below 2^m, and `root_step` shares no factor with 2^m−1.
    pub fn new(n: usize, k: usize, poly: u32, first_root: usize, root_step: usize) -> Result<Self> {
        let invalid = |error: Error| error.of_kind(ErrorKind::InvalidCode);
        let code = Self { n, k, field: Field::new(poly).map_err(invalid)?, first_root, root_step };
        code.check_lengths().and_then(|()| code.check_roots()).map_err(invalid)?;
        Ok(code)
    }

    fn check_lengths(&self) -> Result<()> {
        let (n, k, m, order) = (self.n, self.k, self.m(), self.field.order());
        let problem = if n > order {
            let fix = match WIDTHS.into_iter().find(|width| n < 1 << width) {
                _ if n <= order + 2 => {
                    "extended codes, with one or two symbols more, are not supported".to_owned()
                }
                Some(width) => format!(
                    "a code of that length needs symbols of {width} bits or more, and its own --poly or --m"
                ),
                None => {
                    format!("the widest symbols, of {} bits, allow {}", WIDTHS.end(), (1 << WIDTHS.end()) - 1)
                }
            };
            format!("n = {n} is too long: a word of {m}-bit symbols holds at most {order}; {fix}")
        } else if k == 0 {
            "k = 0 leaves no room for a message: k must be at least 1".to_owned()
        } else if k >= n {
            format!("k = {k} leaves no room for parity: k must be less than n = {n}")
        } else if n - k > MAX_PARITY {
            format!("n - k = {} is past the limit of {MAX_PARITY} parity symbols", n - k)
        } else {
            return Ok(());
        };
        Err(Error::new(problem))
    }

    fn check_roots(&self) -> Result<()> {
        let (first_root, step, order) = (self.first_root, self.root_step, self.field.order());
        let problem = if first_root > order {
            format!("first root {first_root} is out of range: it is an exponent, from 0 to {order}")
        } else if step == 0 || step >= order {
            format!("root step {step} is out of range: it is an exponent, from 1 to {}", order - 1)
        } else if gcd(step, order) != 1 {
            format!(
                "root step {step} shares the factor {} with 2^{} - 1 = {order}; such codes are not supported, and a step that shares none, such as 1, gives a different code",
                gcd(step, order),
                self.m()
            )
        } else {
            return Ok(());
        };
        Err(Error::new(problem))
    }

    /// Symbols in a word.
    pub fn n(&self) -> usize {
        self.n
    }

    /// Symbols in a message.
    pub fn k(&self) -> usize {
        self.k
    }

    /// Bits in a symbol.
    pub fn m(&self) -> usize {
        self.field.m()
    }

    /// The most symbol errors that are corrected in a word: ⌊(n−k)/2⌋.
    pub fn t(&self) -> usize {
        self.parity() / 2
    }

    /// Parity symbols in a word: n−k.
    pub fn parity(&self) -> usize {
        self.n - self.k
    }

    /// The field's primitive polynomial, with its top term.
    pub fn poly(&self) -> u32 {
        self.field.poly()
    }

    /// The exponent of the generator's first root, in steps of [`root_step`](Self::root_step).
    pub fn first_root(&self) -> usize {
        self.first_root
    }

    /// The distance between the exponents of the generator's roots.
    pub fn root_step(&self) -> usize {
        self.root_step
    }

    /// The generator polynomial: g_0 first, up to g_(n−k) = 1.
    pub fn generator(&self) -> Vec<Symbol> {
        let mut generator = self.field.poly_with_roots(self.roots());
        generator.reverse();
        generator
    }

    #[doc(hidden)]
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// β^exponent, where β = α^root_step.
    #[doc(hidden)]
    pub fn beta_pow(&self, exponent: i64) -> Symbol {
        self.field.alpha_pow(self.root_step as i64 * exponent)
    }

    /// Refuses to leave out so many parity symbols that none is sent.
    pub(crate) fn check_puncture(&self, punctured: usize) -> Result<()> {
        match self.parity() {
            parity if punctured < parity => Ok(()),
            parity => Err(Error::new(format!(
                "--puncture {punctured} leaves none of the code's {parity} parity symbols; use at most {}",
                parity - 1
            ))),
        }
    }

    /// The code of full length that this one is shortened from.
    pub(crate) fn unshortened(&self) -> Self {
        let n = self.field.order();
        Self { n, k: n - self.parity(), ..self.clone() }
    }

    /// The same code with its roots counted from the other end.
    pub(crate) fn with_roots_reversed(&self) -> Self {
        let order = self.field.order();
        let first_root = order - (self.first_root + self.parity() - 1) % order;
        Self { first_root: first_root % order, root_step: order - self.root_step, ..self.clone() }
    }

    /// The code of the same length that has only the first `parity` roots, from 1 to n−k.
    #[doc(hidden)]
    pub fn with_parity(&self, parity: usize) -> Self {
        assert!((1..=self.parity()).contains(&parity), "the parity is checked first");
        Self { k: self.n - parity, ..self.clone() }
    }

    /// The generator's roots, in the order of the syndromes.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Symbol> + '_ {
        (0..self.parity()).map(|i| self.beta_pow((self.first_root + i) as i64))
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "RS({},{}), {}-bit symbols, poly {:#x}, ", self.n, self.k, self.m(), self.poly())?;
        write!(f, "first root {}, root step {}, t = {}", self.first_root, self.root_step, self.t())
    }
}

/// The command-line flags that name `code` in full.
pub fn code_flags(code: &Code) -> String {
    let Code { n, k, first_root, root_step, .. } = code;
    format!("--n {n} --k {k} --poly {:#x} --first-root {first_root} --root-step {root_step}", code.poly())
}

/// The greatest common divisor.
pub fn gcd(a: usize, b: usize) -> usize {
    if b == 0 {
        a
    } else {
        gcd(b, a % b)
    }
}
