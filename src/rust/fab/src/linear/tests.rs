use super::*;
use crate::numeric::random::Random;
use nalgebra::{DMatrix, DVector};

fn problem(n: usize, p: usize) -> (DMatrix<f64>, Vec<f64>) {
    let mut random = Random(6);
    let x = DMatrix::from_fn(n, p, |_, j| random.normal() * (1.0 + j as f64));
    (x, (0..n).map(|_| random.normal()).collect())
}

/// Checks a fit against nalgebra's unblocked QR of the kept columns.
fn check(x: &DMatrix<f64>, y: &[f64], fit: &Fit, root: &[f64]) {
    let (x, y, rank) = (x.select_columns(&fit.kept), DVector::from_column_slice(y), fit.kept.len());
    let (q, r) = x.clone().qr().unpack();
    let inverse = r.solve_upper_triangular(&DMatrix::identity(rank, rank)).unwrap();
    let (coefficients, covariance) = (&inverse * q.tr_mul(&y), &inverse * inverse.transpose());
    let root = DMatrix::from_column_slice(rank, rank, &root[..rank * rank]);
    assert!((&root * root.transpose() - &covariance).norm() < 1e-11 * covariance.norm());
    let residuals = y - x * &coefficients;
    assert!((DVector::from_column_slice(&fit.residuals) - residuals).amax() < 1e-11);
    for j in 0..rank {
        let se = covariance[(j, j)].sqrt();
        assert!((fit.coefficients[j] - coefficients[j]).abs() < 1e-10 * se);
        assert!((fit.unit_errors[j] / se - 1.0).abs() < 1e-11);
    }
}

#[test]
fn both_routes_match_an_unblocked_qr() {
    for (n, p) in [(5, 1), (40, 17), (700, 421), (9000, 9)] {
        let ((x, y), job, mut root) = (problem(n, p), Job::default(), vec![f64::NAN; p * p]);
        let fit = householder::fit(x.as_view(), &y, &mut root, &job).unwrap();
        assert_eq!(fit.kept.len(), p);
        check(&x, &y, &fit, &root);
        let fit = normal_equations::fit(x.as_view(), &y, &mut root, &job).unwrap().unwrap();
        check(&x, &y, &fit, &root);
    }
}

#[test]
fn later_aliased_columns_are_dropped_across_panels() {
    let (mut x, y) = problem(400, 300);
    x.column_mut(0).fill(0.0);
    for j in [7, 127, 128, 299] {
        x.set_column(j, &(x.column(2) - 3.0 * x.column(j - 1)));
    }
    let mut root = vec![f64::NAN; 300 * 300];
    let fit = least_squares(x.as_slice(), &y, &mut root, &Job::default()).unwrap();
    let dropped: Vec<usize> = (0..300).filter(|j| !fit.kept.contains(j)).collect();
    assert_eq!(dropped, [0, 7, 127, 128, 299]);
    check(&x, &y, &fit, &root);
}

#[test]
fn normal_equations_decline_an_ill_conditioned_design() {
    let (mut x, y) = problem(200, 20);
    x.set_column(5, &(x.column(4) + 1e-3 * x.column(5)));
    let fit = normal_equations::fit(x.as_view(), &y, &mut [0.0; 400], &Job::default());
    assert!(fit.unwrap().is_none());
}

#[test]
fn a_wide_design_keeps_its_first_columns() {
    let (x, y) = problem(6, 200);
    let fit = least_squares(x.as_slice(), &y, &mut vec![0.0; 40_000], &Job::default()).unwrap();
    assert_eq!((fit.kept, fit.residuals), ((0..6).collect(), vec![0.0; 6]));
}
