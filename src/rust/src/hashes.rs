//! Hashes of a result's columns, which are saved with it, and of the rows' names, which decide their
//! folds. Neither may change.

use crate::bridge::{malformed, respond, supervise};
use crate::vectors::doubles_from;
use extendr_api::prelude::*;
use fab::memory::collected;
use rayon::prelude::*;
use twox_hash::XxHash3_64;

/// A block stays in the fastest cache between being copied and being hashed.
const BLOCK_BYTES: usize = 1 << 14;

enum Numbers<'a> {
    Doubles(&'a [f64]),
    Integers(&'a [i32]),
}

fn numbers(column: &Robj) -> Option<Numbers<'_>> {
    // An empty R vector has no valid address.
    if column.is_empty() {
        return None;
    }
    let integers = || column.as_integer_slice().map(Numbers::Integers);
    column.as_real_slice().map(Numbers::Doubles).or_else(integers)
}

/// XXH3 of each block's little-endian bytes, seeded with the hash of the blocks before it.
fn hash<T: Copy, const WIDTH: usize>(values: &[T], bytes: impl Fn(T) -> [u8; WIDTH]) -> u64 {
    let mut buffer = vec![[0; WIDTH]; BLOCK_BYTES / WIDTH];
    values.chunks(buffer.len()).fold(0, |seed, block| {
        buffer.iter_mut().zip(block).for_each(|(out, &value)| *out = bytes(value));
        XxHash3_64::oneshot_with_seed(seed, buffer[..block.len()].as_flattened())
    })
}

fn checksum(column: &Option<Numbers>) -> String {
    match column {
        Some(Numbers::Doubles(values)) => format!("d{:016x}", hash(values, f64::to_le_bytes)),
        Some(Numbers::Integers(values)) => format!("i{:016x}", hash(values, i32::to_le_bytes)),
        None => String::new(),
    }
}

// A string for each column, which is empty if the column holds no numbers.
#[extendr]
fn rust_checksums(columns: List, control: List) -> Robj {
    respond(|| {
        let columns: Vec<Robj> = columns.values().collect();
        let columns: Vec<_> = columns.iter().map(numbers).collect();
        let sums: Vec<String> =
            supervise(&control, |_| Ok(columns.par_iter().map(checksum).collect()))?;
        Ok(sums.into())
    })
}

// The positions of `names`, from 1, in an order that depends on their bytes alone. Equal names keep
// their own order. Hashes sort several times as fast as text does, and need no locale.
#[extendr]
fn rust_name_order(names: Robj, control: List) -> Robj {
    respond(|| {
        let names = names.as_str_iter().ok_or_else(|| malformed("names"))?;
        let hashes = names.map(|name| XxHash3_64::oneshot(name.as_bytes()));
        let mut keys = collected(hashes.zip(1usize..))?;
        supervise(&control, |_| {
            keys.par_sort_unstable();
            Ok(())
        })?;
        doubles_from(keys.len(), keys.iter().map(|key| key.1 as f64))
    })
}

extendr_module! {
    mod hashes;
    fn rust_checksums;
    fn rust_name_order;
}
