//! Large allocations that fail with an error, where Rust's own would abort the process.
//!
//! Small ones cannot all be made to fail so. Each large one therefore leaves room for them.

use crate::{Error, Result};
use std::hint::black_box;

/// Smaller requests are not worth a look at the system's free memory.
const LARGE_BYTES: f64 = 2.5e8;

/// Room for all that a thread holds in small allocations. The most is a fit among neighbours with
/// 200 covariates, at about 11 MB.
const SPARE_BYTES: usize = 16 << 20;

/// A smaller buffer counts among the small allocations.
const SMALL_BYTES: f64 = 3e4;

/// Refuses a request that exceeds the free memory. Linux would grant it and kill the process later.
pub fn ensure(bytes: f64) -> Result<()> {
    if bytes > LARGE_BYTES && available().is_some_and(|free| bytes > free) {
        return Err(Error::OutOfMemory(bytes));
    }
    Ok(())
}

/// Fails unless this thread has room for its small allocations.
pub fn ensure_spare() -> Result<()> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(SPARE_BYTES).map_err(|_| Error::OutOfMemory(SPARE_BYTES as f64))?;
    // The compiler may drop an allocation that nothing uses.
    black_box(room);
    Ok(())
}

/// `values.reserve_exact(more)`, or an error.
pub fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    let bytes = more as f64 * size_of::<T>() as f64;
    ensure(bytes)?;
    values.try_reserve_exact(more).map_err(|_| Error::OutOfMemory(bytes))?;
    if bytes < SMALL_BYTES { Ok(()) } else { ensure_spare() }
}

/// `vec![value; length]`, or an error.
pub fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>> {
    collected(std::iter::repeat_n(value, length))
}

/// `items.collect()`, or an error.
pub fn collected<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let (mut values, (least, most)) = (Vec::new(), items.size_hint());
    reserve(&mut values, least)?;
    if most == Some(least) {
        values.extend(items);
        return Ok(values);
    }
    for item in items {
        push(&mut values, item)?;
    }
    Ok(values)
}

/// `values.push(item)`, or an error.
#[inline]
pub fn push<T>(values: &mut Vec<T>, item: T) -> Result<()> {
    let length = values.len();
    if length == values.capacity() {
        reserve(values, length.max(16))?;
    }
    values.push(item);
    Ok(())
}

/// `values.to_vec()`, or an error.
pub fn copied<T: Copy>(values: &[T]) -> Result<Vec<T>> {
    collected(values.iter().copied())
}

/// Free memory and swap in bytes, where the system tells.
fn available() -> Option<f64> {
    let report = std::fs::read_to_string("/proc/meminfo").ok()?;
    let kilobytes = |key: &str| -> Option<f64> {
        let rest = report.lines().find_map(|line| line.strip_prefix(key))?;
        rest.split_whitespace().next()?.parse().ok()
    };
    Some(1024.0 * (kilobytes("MemAvailable:")? + kilobytes("SwapFree:").unwrap_or(0.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_request_is_an_error() {
        assert!(matches!(filled(0.0, 1 << 55), Err(Error::OutOfMemory(_))));
        assert!(matches!(collected(0..1u64 << 55), Err(Error::OutOfMemory(_))));
        assert_eq!(filled(1.0, 3), Ok(vec![1.0; 3]));
    }

    #[test]
    fn items_of_unknown_number_are_all_collected() {
        assert_eq!(collected((0..200).filter(|i| i % 2 == 0)), Ok((0..200).step_by(2).collect()));
    }
}
