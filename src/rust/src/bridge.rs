//! What every entry point shares: failures as values, supervised threads and reading lists.
//! `R/rust.R` is the other half.

use extendr_api::SEXP;
use extendr_api::prelude::*;
use fab::{Column, Error, Job, Result};
use std::ffi::{CStr, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs an entry point's body, and returns an error or a panic as a `rust_failure` for R to raise.
/// extendr would pass the text to R as a format string, where a `%` can crash the session.
pub fn respond(body: impl FnOnce() -> Result<Robj>) -> Robj {
    let message = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(value)) => return value,
        Ok(Err(error)) => error.to_string(),
        Err(_) => "The computation failed unexpectedly. This is a bug in fabcr.".to_string(),
    };
    let mut failure = Robj::from(message);
    // Setting a class on a fresh character vector cannot fail.
    let _ = failure.set_class(["rust_failure"]);
    failure
}

/// Runs `work` on the worker threads, while this thread lets R draw progress and take interrupts.
/// `work` must not touch R: hand it slices.
pub fn supervise<T: Send>(
    control: &List,
    work: impl FnOnce(&Job) -> Result<T> + Send,
) -> Result<T> {
    let threads = number(control, "threads")? as usize;
    let poll = field(control, "poll")?.as_function().ok_or_else(|| malformed("poll"))?;
    fab::threads::watch(threads, work, |progress| {
        poll.call(pairlist!(progress)).is_ok_and(|answer| answer.as_bool() == Some(true))
    })
}

pub fn malformed(name: &str) -> Error {
    Error::Refused(format!("The object's `{name}` is missing or damaged."))
}

const LGLSXP: c_int = 10;
const REALSXP: c_int = 14;
const STRSXP: c_int = 16;

// SEXP is a plain pointer, to a type that extendr keeps opaque.
#[allow(improper_ctypes)]
unsafe extern "C" {
    static R_NamesSymbol: SEXP;
    fn Rf_getAttrib(x: SEXP, name: SEXP) -> SEXP;
    fn Rf_xlength(x: SEXP) -> isize;
    fn TYPEOF(x: SEXP) -> c_int;
    fn STRING_ELT(x: SEXP, i: isize) -> SEXP;
    fn VECTOR_ELT(x: SEXP, i: isize) -> SEXP;
    fn LOGICAL_ELT(x: SEXP, i: isize) -> c_int;
    fn R_CHAR(x: SEXP) -> *const c_char;
    fn REAL(x: SEXP) -> *mut f64;
}

/// An element of `list`, which keeps it alive. extendr would protect each name and each element
/// anew, and that takes several times as long as solving one interval.
fn element(list: &List, name: &str) -> Result<SEXP> {
    // SAFETY: this is R's thread, and a list's names are NULL or a string for each element.
    unsafe {
        let names = Rf_getAttrib(list.get(), R_NamesSymbol);
        let count = if TYPEOF(names) == STRSXP { Rf_xlength(names) } else { 0 };
        let is_it =
            |&i: &isize| CStr::from_ptr(R_CHAR(STRING_ELT(names, i))).to_bytes() == name.as_bytes();
        (0..count).find(is_it).map(|i| VECTOR_ELT(list.get(), i)).ok_or_else(|| malformed(name))
    }
}

pub fn field(list: &List, name: &str) -> Result<Robj> {
    // SAFETY: the element is a valid object.
    element(list, name).map(|value| unsafe { Robj::from_sexp(value) })
}

pub fn number(list: &List, name: &str) -> Result<f64> {
    match *numbers(list, name)? {
        [value] if !value.is_na() => Ok(value),
        _ => Err(malformed(name)),
    }
}

pub fn flag(list: &List, name: &str) -> Result<bool> {
    let value = element(list, name)?;
    // SAFETY: the type and the length are checked before the value is read.
    let flag = unsafe {
        (TYPEOF(value) == LGLSXP && Rf_xlength(value) == 1).then(|| LOGICAL_ELT(value, 0))
    };
    flag.filter(|&flag| flag != c_int::MIN).map(|flag| flag != 0).ok_or_else(|| malformed(name))
}

pub fn text(list: &List, name: &str) -> Result<String> {
    field(list, name)?.as_str().map(String::from).ok_or_else(|| malformed(name))
}

pub fn sublist(list: &List, name: &str) -> Result<List> {
    field(list, name)?.as_list().ok_or_else(|| malformed(name))
}

/// A double vector in `list`, without a copy.
pub fn numbers<'a>(list: &'a List, name: &str) -> Result<&'a [f64]> {
    let vector = element(list, name)?;
    // SAFETY: the list keeps its elements alive, and R never moves a vector. An empty one has no
    // valid address.
    unsafe {
        match Rf_xlength(vector) as usize {
            0 => Ok(&[]),
            length if TYPEOF(vector) == REALSXP => {
                Ok(std::slice::from_raw_parts(REAL(vector), length))
            }
            _ => Err(malformed(name)),
        }
    }
}

/// A double vector in `list` with one value, or one for each of `rows`.
pub fn column<'a>(list: &'a List, name: &str, rows: usize) -> Result<Column<'a>> {
    let values = numbers(list, name)?;
    if values.len() == 1 || values.len() == rows {
        Ok(Column(values))
    } else {
        Err(malformed(name))
    }
}
