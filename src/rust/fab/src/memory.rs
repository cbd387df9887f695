//! Large allocations that fail with an error, where Rust's own would abort the process.

use crate::{Error, Result};

/// Smaller requests are not worth a look at the system's free memory.
const LARGE_BYTES: f64 = 2.5e8;

/// Refuses a request that exceeds the free memory. Linux would grant it and kill the process later.
pub fn ensure(bytes: f64) -> Result<()> {
    if bytes > LARGE_BYTES && available().is_some_and(|free| bytes > free) {
        return Err(Error::OutOfMemory(bytes));
    }
    Ok(())
}

/// `vec![value; length]`, or an error.
pub fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>> {
    let bytes = length as f64 * size_of::<T>() as f64;
    ensure(bytes)?;
    let mut values = Vec::new();
    values.try_reserve_exact(length).map_err(|_| Error::OutOfMemory(bytes))?;
    values.resize(length, value);
    Ok(values)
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
        assert_eq!(filled(1.0, 3), Ok(vec![1.0; 3]));
    }
}
