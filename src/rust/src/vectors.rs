//! R vectors for results, which the workers fill in place.

use crate::bridge::malformed;
use extendr_api::SEXP;
use extendr_api::prelude::*;
use fab::columns::Bounds;
use fab::{Error, Result};
use std::ffi::{c_uint, c_void};

const INTSXP: c_uint = 13;
const REALSXP: c_uint = 14;

/// A new double vector, of which `fill` must write every element.
pub fn doubles(length: usize, fill: impl FnOnce(&mut [f64]) -> Result<()>) -> Result<Robj> {
    let mut vector = allocate(REALSXP, length, 8.0)?;
    fill(contents(length, || vector.as_real_slice_mut())?)?;
    Ok(vector)
}

/// A new double vector of the `length` numbers that `values` yields.
pub fn doubles_from(length: usize, values: impl Iterator<Item = f64>) -> Result<Robj> {
    doubles(length, |out| {
        out.iter_mut().zip(values).for_each(|(out, value)| *out = value);
        Ok(())
    })
}

pub fn copy_of(values: &[f64]) -> Result<Robj> {
    doubles_from(values.len(), values.iter().copied())
}

/// A list of `focal`, `lower`, `upper` and `pieces`, of which `fill` must write every row.
pub fn bounds(rows: usize, fill: impl FnOnce(Bounds) -> Result<()>) -> Result<Robj> {
    fab::memory::ensure(28.0 * rows as f64)?;
    let new = || allocate(REALSXP, rows, 8.0);
    let (mut focal, mut lower, mut upper) = (new()?, new()?, new()?);
    let mut pieces = allocate(INTSXP, rows, 4.0)?;
    fill(Bounds {
        focal: contents(rows, || focal.as_real_slice_mut())?,
        lower: contents(rows, || lower.as_real_slice_mut())?,
        upper: contents(rows, || upper.as_real_slice_mut())?,
        pieces: contents(rows, || pieces.as_integer_slice_mut())?,
    })?;
    Ok(list!(focal = focal, lower = lower, upper = upper, pieces = pieces).into())
}

/// A list of `row`, counted from 1, `lower` and `upper`.
pub fn pieces(rows: &[Vec<(f64, f64)>]) -> Result<Robj> {
    let all =
        || rows.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |p| (i, p.0, p.1)));
    let length = rows.iter().map(Vec::len).sum();
    let column = |pick: fn((usize, f64, f64)) -> f64| doubles_from(length, all().map(pick));
    let row = column(|piece| piece.0 as f64 + 1.0)?;
    Ok(list!(row = row, lower = column(|piece| piece.1)?, upper = column(|piece| piece.2)?).into())
}

/// An empty R vector has no valid address, so its slice is never asked for.
fn contents<'a, T>(
    length: usize,
    slice: impl FnOnce() -> Option<&'a mut [T]>,
) -> Result<&'a mut [T]> {
    if length == 0 { Ok(&mut []) } else { slice().ok_or_else(|| malformed("result")) }
}

// SEXP is a plain pointer, to a type that extendr keeps opaque.
#[allow(improper_ctypes)]
unsafe extern "C" {
    fn Rf_allocVector(kind: c_uint, length: isize) -> SEXP;
    fn R_tryCatchError(
        body: extern "C" fn(*mut c_void) -> SEXP,
        body_data: *mut c_void,
        handler: extern "C" fn(SEXP, *mut c_void) -> SEXP,
        handler_data: *mut c_void,
    ) -> SEXP;
}

/// R reports a failed allocation by a long jump, which must not cross Rust's frames.
fn allocate(kind: c_uint, length: usize, element_bytes: f64) -> Result<Robj> {
    /// Below this size the guard would cost more than the work.
    const GUARDED_BYTES: f64 = 1e6;

    extern "C" fn attempt(request: *mut c_void) -> SEXP {
        // SAFETY: `request` points to the pair below, and this is R's thread.
        unsafe {
            let (kind, length) = *request.cast::<(c_uint, isize)>();
            Rf_allocVector(kind, length)
        }
    }
    extern "C" fn give_up(condition: SEXP, _: *mut c_void) -> SEXP {
        condition
    }

    let bytes = length as f64 * element_bytes;
    fab::memory::ensure(bytes)?;
    let mut request = (kind, length as isize);
    let request = (&raw mut request).cast::<c_void>();
    // SAFETY: both calls return a valid object, which `from_sexp` protects at once.
    let vector = unsafe {
        Robj::from_sexp(if bytes < GUARDED_BYTES {
            attempt(request)
        } else {
            R_tryCatchError(attempt, request, give_up, std::ptr::null_mut())
        })
    };
    if vector.is_list() {
        return Err(Error::OutOfMemory(bytes));
    }
    if bytes >= GUARDED_BYTES {
        fab::memory::ensure_spare()?;
    }
    Ok(vector)
}
