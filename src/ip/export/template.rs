//! Text files with `@KEY@` placeholders.

/// `template` with its placeholders replaced. A value's last line break is the template's to give.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let replace =
        |text: String, (key, value): &(&str, &str)| text.replace(&format!("@{key}@"), value.trim_end());
    values.iter().fold(template.to_owned(), replace)
}
