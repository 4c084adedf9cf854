//! The lines that a spreadsheet puts above its numbers: a title, the names of columns, or `sep=;`.

use super::number::value;

/// What programs write in place of a number that they lack. Passing over one would move every symbol.
const MISSING: [&str; 7] = ["nan", "na", "n/a", "null", "none", "inf", "nil"];

/// Whether `line` has words, and nothing that could be a symbol of `m` bits.
pub fn is_title(line: &str, radix: u32, m: usize) -> bool {
    let text = line.split('#').next().and_then(|text| text.split("//").next()).unwrap_or_default();
    let words = text.split(|c: char| c.is_whitespace() || ",;:=\"'()[]{}".contains(c));
    let words: Vec<String> = words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect();
    let may_be_symbol = |word: &String| {
        let digits = word.trim_start_matches(['-', '+']).split(['-', '_', '.']).next().unwrap_or_default();
        let is_too_large = radix == 10 && value(digits.as_bytes(), 10).is_some_and(|value| value >> m != 0);
        digits.starts_with(|c: char| c.is_ascii_digit() || "?\\@".contains(c)) && !is_too_large
            || !digits.is_empty()
                && digits.trim_end_matches('h').chars().all(|c| c.is_digit(radix))
                && !is_too_large
            || MISSING.contains(&word.as_str())
    };
    // A simulator writes x and z for digits that it does not know. One short word may be a mistyped number.
    let is_word_letter = |c: char| c.is_alphabetic() && !c.is_ascii_hexdigit() && !"xz".contains(c);
    let has_words =
        words.iter().any(|word| word.contains(is_word_letter)) && words.join(" ").chars().count() > 2;
    let is_text = !line.contains(|c: char| c.is_control() && c != '\t') && !line.contains("/*");
    is_text && has_words && !words.iter().any(may_be_symbol)
}
