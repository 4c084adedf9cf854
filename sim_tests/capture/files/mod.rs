mod damaged;
mod delivery;
mod formats;
mod hex;
mod misread;
#[cfg(target_os = "linux")]
mod output;
mod round_trip;
