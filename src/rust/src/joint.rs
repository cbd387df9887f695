//! Entry points for joint regions. `input` is the list that `joint_input()` makes in R.

use crate::bridge::{field, malformed, number, numbers, respond, sublist, supervise};
use crate::{prior, vectors};
use extendr_api::prelude::*;
use fab::Result;
use fab::columns::each_row;
use fab::joint::{Problem, Table, region, whiten};
use std::sync::{Arc, Mutex, PoisonError};

/// Filling a table takes longer than the p-value that needs it, so this many of the latest are kept.
const KEPT_TABLES: usize = 8;

/// A table, with the bytes of the prior and the dimension that it is for.
type Kept = ((Vec<u8>, usize), Arc<Table>);

static TABLES: Mutex<Vec<Kept>> = Mutex::new(Vec::new());

fn table(input: &List, dimension: usize) -> Result<Arc<Table>> {
    let prior = sublist(input, "prior")?;
    let bytes = field(input, "key")?.as_raw_slice().map(<[u8]>::to_vec);
    let key = (bytes.ok_or_else(|| malformed("prior"))?, dimension);
    let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, table)) = tables.iter().find(|kept| kept.0 == key) {
        return Ok(Arc::clone(table));
    }
    let table = Arc::new(Table::new(prior::build(&prior)?, number(&prior, "scale")?, dimension)?);
    tables.truncate(KEPT_TABLES - 1);
    tables.insert(0, (key, Arc::clone(&table)));
    Ok(table)
}

fn whitened(input: &List) -> Result<&[f64]> {
    Some(numbers(input, "whitened")?).filter(|y| !y.is_empty()).ok_or_else(|| malformed("whitened"))
}

// `scaled` holds one vector of length `rank` after another.
#[extendr]
fn rust_whiten(input: List) -> Robj {
    respond(|| {
        let (root, scaled) = (numbers(&input, "root")?, numbers(&input, "scaled")?);
        let rank = number(&input, "rank")? as usize;
        vectors::doubles(scaled.len(), |out| {
            out.copy_from_slice(scaled);
            out.chunks_exact_mut(rank).for_each(|values| whiten(root, values));
            Ok(())
        })
    })
}

// `nulls` holds one whitened vector after another.
#[extendr]
fn rust_joint_p_values(input: List, nulls: &[f64], control: List) -> Robj {
    respond(|| {
        let estimate = whitened(&input)?;
        let (size, table) = (estimate.len(), table(&input, estimate.len())?);
        let problem = Problem { table: &table, df: number(&input, "df")? };
        // Waking a worker would take longer than one p-value does.
        if nulls.len() == size {
            return vectors::copy_of(&[problem.p_value(estimate, nulls)]);
        }
        let p_value = |i: usize| Ok(problem.p_value(estimate, &nulls[i * size..][..size]));
        vectors::doubles(nulls.len() / size, |out| {
            supervise(&control, |job| each_row(out, job, p_value))
        })
    })
}

// `input` also holds the estimate's `distance` from the centre, the `cosines` of the directions whose
// reach is wanted, and the `steps` along each piece of the outline.
#[extendr]
fn rust_joint_region(input: List, level: f64, control: List) -> Robj {
    respond(|| {
        let table = table(&input, whitened(&input)?.len())?;
        let problem = Problem { table: &table, df: number(&input, "df")? };
        let (distance, cosines) = (number(&input, "distance")?, numbers(&input, "cosines")?);
        let region = supervise(&control, |job| region(problem, distance, level, job))?;
        Ok(list!(
            focal = region.focal,
            radius = region.classical_radius,
            pieces = region.pieces as i32,
            log_volume_ratio = region.body.log_volume_ratio(region.classical_radius),
            reaches = vectors::copy_of(&region.body.reaches(cosines))?,
            outline = vectors::pieces(&region.body.outline(number(&input, "steps")? as usize))?
        )
        .into())
    })
}

extendr_module! {
    mod joint;
    fn rust_whiten;
    fn rust_joint_p_values;
    fn rust_joint_region;
}
