//! How near the inner loop of F4 runs to the processor's peak of multiply-adds.
//!
//!     cargo bench --bench kernel

#[allow(deprecated, reason = "the rates are public for this program alone")]
fn main() {
    println!(
        "| instructions | lanes | peak | 8 rows a pass | share | 1 row a pass | share |\n|---|---|--:|--:|--:|--:|--:|"
    );
    for (name, lanes, [peak, eight, one]) in gbs::algebra::kernel_rates() {
        let (eight_share, one_share) = (100.0 * eight / peak, 100.0 * one / peak);
        println!(
            "| {name} | {lanes} | {peak:.1} | {eight:.1} | {eight_share:.0}% | {one:.1} | {one_share:.0}% |"
        );
    }
    println!("\nRates are multiply-adds a nanosecond.");
}
