//! Lattice reduction (Lenstra, Lenstra and Lovász, 1982), for rows of small integers.
//!
//! The rows are exact, in doubles. Only their triangular form is rounded, and it is computed afresh
//! until a pass changes nothing.

use crate::algebra::number::multiprecision::Int;
use crate::error::Result;
use crate::runtime::{Context, Gather};

/// Entries below this, and the multiples that reduction forms of them, are exact.
const EXACT: f64 = (1u64 << 52) as f64;
/// A second pass mostly changes nothing. If many do, rounding has taken over.
const MOST_PASSES: usize = 16;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(target: &mut [f64], source: &[f64], factor: f64) {
    target.iter_mut().zip(source).for_each(|(entry, other)| *entry -= factor * other);
}

/// Each row's coordinates in the orthonormal basis of Gram and Schmidt.
fn triangular(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let coordinates = |row: &Vec<f64>| {
        let (mut rest, mut coordinates) = (row.clone(), vec![0.0; rows.len()]);
        // The second time removes what rounding left of the first.
        for (index, unit) in basis.iter().enumerate().chain(basis.iter().enumerate()) {
            let share = dot(&rest, unit);
            subtract(&mut rest, unit, share);
            coordinates[index] += share;
        }
        let length = dot(&rest, &rest).sqrt();
        coordinates[basis.len()] = length;
        basis.push(rest.iter().map(|entry| entry / length).gather());
        coordinates
    };
    rows.iter().map(coordinates).gather()
}

/// Reduces independent rows, and gives the length of each one's part orthogonal to those before.
/// `None`, with the rows spoilt, if the precision did not suffice.
pub fn reduce(rows: &mut [Vec<f64>], context: &Context) -> Result<Option<Vec<f64>>> {
    for _ in 0..MOST_PASSES {
        let (mut form, mut row, mut changed) = (triangular(rows), 1, false);
        while row < rows.len() {
            for earlier in (0..row).rev() {
                let ratio = form[row][earlier] / form[earlier][earlier];
                if ratio.abs() > 0.51 {
                    let [(done, rest), (exact, own)] = [form.split_at_mut(row), rows.split_at_mut(row)];
                    subtract(&mut rest[0][..=earlier], &done[earlier], ratio.round());
                    subtract(&mut own[0], &exact[earlier], ratio.round());
                    if !own[0].iter().fold(true, |small, entry| small & (entry.abs() < EXACT / 4.0))
                        || exact[earlier]
                            .iter()
                            .fold(false, |large, entry| large | ((entry * ratio).abs() > EXACT))
                    {
                        return Ok(None);
                    }
                    changed = true;
                }
            }
            let (a, b) = (form[row][row - 1], form[row][row]);
            let length = (a * a + b * b).sqrt();
            if length >= 0.95 * form[row - 1][row - 1].abs() || length.is_nan() {
                row += 1;
                continue;
            }
            context.check()?;
            form.swap(row - 1, row);
            rows.swap(row - 1, row);
            for later in &mut form[row - 1..] {
                let (x, y) = (later[row - 1], later[row]);
                (later[row - 1], later[row]) = ((a * x + b * y) / length, (a * y - b * x) / length);
            }
            (row, changed) = ((row - 1).max(1), true);
        }
        if !changed {
            return Ok(Some((0..rows.len()).map(|row| form[row][row]).gather()));
        }
    }
    Ok(None)
}

/// The squares of those lengths, rounded down, from the exact minors of the Gram matrix.
pub fn exact_squares(rows: &[Vec<f64>], context: &Context) -> Result<Vec<Int>> {
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(&a, &b)| a as i128 * b as i128).sum::<i128>();
    let mut gram: Vec<Vec<Int>> =
        rows.iter().map(|a| rows.iter().map(|b| product(a, b).into()).gather()).gather();
    let (mut previous, mut squares) = (Int::ONE, Vec::new());
    for step in 0..rows.len() {
        context.check()?;
        let (done, rest) = gram.split_at_mut(step + 1);
        let pivot = &done[step];
        for (index, row) in (step + 1..).zip(rest) {
            (index..row.len()).for_each(|column| {
                row[column] = (&pivot[step] * &row[column] - &pivot[index] * &pivot[column]) / &previous
            });
        }
        squares.push(&pivot[step] / &previous);
        previous = pivot[step].clone();
    }
    Ok(squares)
}
