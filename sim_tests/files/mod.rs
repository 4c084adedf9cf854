mod hex;
#[cfg(target_os = "linux")]
mod output;
