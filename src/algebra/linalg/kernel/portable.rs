//! Lanes in plain integers, for any processor. The compiler vectorises them where it can.

use super::Instructions;
use super::loops::{Lanes, Loops, compile_loops};

macro_rules! plain_lanes {
    ($name:ident, $lane:ty) => {
        struct $name;

        impl Lanes for $name {
            type Vector = $lane;

            #[inline(always)]
            unsafe fn splat(value: i64) -> $lane {
                value as $lane
            }

            #[inline(always)]
            unsafe fn broadcast(residue: i32) -> $lane {
                residue.into()
            }

            #[inline(always)]
            unsafe fn subtract_product(from: $lane, a: $lane, b: $lane) -> $lane {
                from - a * b
            }

            #[inline(always)]
            unsafe fn fold(lane: $lane, square: $lane) -> $lane {
                let negative = lane >> (<$lane>::BITS - 1);
                lane - ((square ^ negative) - negative)
            }
        }
    };
}

plain_lanes!(Wide, i64);
plain_lanes!(Narrow, i32);

static WIDE: Loops = compile_loops!(Wide, 16, settle_wide);
static NARROW: Loops = compile_loops!(Narrow, 32, settle_narrow);

pub const INSTRUCTIONS: Instructions = Instructions { name: "portable", wide: &WIDE, narrow: &NARROW };
