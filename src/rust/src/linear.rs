//! The entry point for least squares.

use crate::bridge::{malformed, numbers, respond, supervise};
use crate::vectors::{copy_of, doubles};
use extendr_api::prelude::*;
use fab::Job;
use fab::linear::{is_small, least_squares, norm};

// `input` holds the design `x`, with at least one row, and the response `y`.
#[extendr]
fn rust_least_squares(input: List, control: List) -> Robj {
    respond(|| {
        let (x, y) = (numbers(&input, "x")?, numbers(&input, "y")?);
        let (p, mut fit) = (x.len().checked_div(y.len()).ok_or_else(|| malformed("y"))?, None);
        let mut root = doubles(p.min(y.len()).pow(2), |root| {
            let mut work = |job: &Job| least_squares(x, y, root, job);
            let small = is_small(y.len(), p);
            fit = Some(if small { work(&Job::default()) } else { supervise(&control, work) }?);
            Ok(())
        })?;
        let fit = fit.ok_or_else(|| malformed("fit"))?;
        let rank = fit.kept.len();
        if rank * rank < root.len() {
            root = copy_of(&root.as_real_slice().ok_or_else(|| malformed("root"))?[..rank * rank])?;
        }
        // Setting the dimensions here spares R a copy of the matrix.
        root.set_attrib("dim", [rank as i32; 2]).map_err(|_| malformed("root"))?;
        Ok(list!(
            kept = fit.kept.iter().map(|&j| j as i32 + 1).collect::<Vec<_>>(),
            coefficients = copy_of(&fit.coefficients)?,
            residuals = copy_of(&fit.residuals)?,
            residual_norm = norm(&fit.residuals),
            response_norm = norm(y),
            unit_errors = copy_of(&fit.unit_errors)?,
            root = root
        )
        .into())
    })
}

extendr_module! {
    mod linear;
    fn rust_least_squares;
}
