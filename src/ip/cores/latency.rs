//! From a limit on the latency to the smallest decoder that keeps it.

use crate::error::{Error, Result};

/// The first of the `candidates` whose `latency` is at most `limit` cycles.
///
/// A latency is read off the built hardware. That takes time, so one whose `floor` is too high is not built.
pub(super) fn choose<Design: Clone>(
    candidates: &[Design],
    limit: usize,
    floor: impl Fn(&Design) -> usize,
    latency: impl Fn(&Design) -> usize,
) -> Result<Design> {
    let mut least = usize::MAX;
    for design in candidates.iter().filter(|design| floor(design) <= limit) {
        let latency = latency(design);
        if latency <= limit {
            return Ok(design.clone());
        }
        least = least.min(latency);
    }
    let mut others: Vec<&Design> = candidates.iter().filter(|design| floor(design) > limit).collect();
    others.sort_by_key(|design| floor(design));
    for design in others {
        if floor(design) < least {
            least = least.min(latency(design));
        }
    }
    Err(Error::new(format!(
        "a latency of {limit} cycles is out of reach: with these options \
         the least is {least}; use --max-latency {least} or more"
    )))
}
