//! Conversion between R and the `fab` crate. R checks the arguments before they get here.

use extendr_api::prelude::*;

mod bridge;
mod count;
mod groups;
mod hashes;
mod joint;
mod learn;
mod likelihood;
mod linear;
mod normal;
mod prior;
mod risk;
mod vectors;

// range(x, na.rm = TRUE) for doubles, at the speed of memory. Empty input gives Inf and -Inf.
#[extendr]
fn rust_range(x: Robj) -> Vec<f64> {
    let values = if x.is_empty() { None } else { x.as_real_slice() };
    fab::Column(values.unwrap_or(&[])).range().to_vec()
}

extendr_module! {
    mod fabcr;
    fn rust_range;
    use count;
    use hashes;
    use joint;
    use likelihood;
    use linear;
    use normal;
}
