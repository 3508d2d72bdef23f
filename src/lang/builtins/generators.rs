//! Special generating sets, and ideals along maps of rings.

use super::{Builtin, Cost};
use crate::algebra::RingMap;
use crate::lang::values::Value;
use crate::lang::values::sized_list::Role;
use std::sync::Arc;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "minimal_generators(I)",
        help: "As few generators as there can be, for a homogeneous ideal or graded module over a field, by increasing degree. They are among the given ones, if those are homogeneous. In a local ring, for any.",
        example: ("minimal_generators([x*y + y^2, x + y, z^2])", "[x + y, z^2]"),
        cost: Cost::Unbounded,
        run: |call| {
            call.warn_of_other_degrees(0);
            Ok(match call.module(0)? {
                Some(module) => {
                    Value::from(module.minimal_generators(call.context())?).in_role(Role::Generators)
                }
                None => call.ideal(0)?.minimal_generators(call.context())?.into(),
            })
        },
    },
    Builtin {
        signature: "gjunter(I)",
        help: "Renschuch's Gjunter basis of a homogeneous ideal over a field: minimal generators that depend only on the ideal. They are in lex and monic, by increasing degree and then decreasing.",
        example: ("gjunter([x + z, x*y, x^2 + y^2])", "[x + z, y^2 + z^2, y*z]"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.ideal(0)?.gjunter_basis(call.context())?.into()),
    },
    Builtin {
        signature: "short_generators(I)",
        help: "Generators of any ideal, of which none can be spared; as few as Renschuch's method finds. They are the fewest possible if I is homogeneous, or if their number is its codimension.",
        example: ("short_generators([x^2 - y, x*y - 1, y^2 - x])", "[x^2 - y, x*y - 1]"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.ideal(0)?.short_generators(call.context())?.into()),
    },
    Builtin {
        signature: "homogenize(I, h)",
        help: "The equivalent homogeneous ideal: that of the forms of all members of I, filled up with a variable h that does not occur. Of a polynomial: its form. Under several degrees, h may list a variable for each.",
        example: ("homogenize(<x^2 - y, x*y - 1>, z)", "<y^2 - x*z, x*y - z^2, x^2 - y*z>"),
        cost: Cost::Unbounded,
        run: |call| {
            call.warn_of_other_degrees(0);
            if matches!(call.value(0), Value::Polynomial(_) | Value::Number(_)) {
                let f = call.polynomial(0)?;
                return Ok(f.homogenize(&call.variables(1, f.ring())?, call.context())?.into());
            }
            let ideal = call.ideal(0)?;
            Ok(ideal.homogenize(&call.variables(1, ideal.ring())?, call.context())?.into())
        },
    },
    Builtin {
        signature: "ring_map(S, images)",
        help: "The map that sends the variables of the ring S to the images. It is called on polynomials, lists, matrices and ideals, and has a kernel.",
        example: ("ring S = QQ[a, b]; phi = ring_map(S, [x^2, x*y]); phi(a - b^2)", "-x^2*y^2 + x^2"),
        cost: Cost::Unbounded,
        run: |call| {
            let (source, target) = (call.get(0, Value::to_ring)?, call.ring_for(1)?);
            Ok(Value::RingMap(Arc::new(RingMap::new(
                source,
                &target,
                &call.polynomials(1)?,
                call.context(),
            )?)))
        },
    },
    Builtin {
        signature: "preimage(phi, J)",
        help: "The ideal of all that a ring map sends into an ideal.",
        example: ("ring S = QQ[a, b]; preimage(ring_map(S, [x^2, x*y]), <y>)", "<b>"),
        cost: Cost::Unbounded,
        run: |call| {
            let Value::RingMap(map) = call.value(0) else {
                return call.get(0, |other| Err(other.expected("a ring map")));
            };
            call.get(1, |ideal| {
                Ok(map.preimage(&ideal.to_ideal(&map.target, call.context())?, call.context())?.into())
            })
        },
    },
    Builtin {
        signature: "relations(list, S)",
        help: "The kernel of the map from the ring S that sends its variables to the list: an ideal of S.",
        example: ("ring S = QQ[a, b]; relations([x^2, x^3], S)", "<a^3 - b^2>"),
        cost: Cost::Unbounded,
        run: |call| {
            let (source, target) = (call.get(1, Value::to_ring)?, call.ring_for(0)?);
            Ok(RingMap::new(source, &target, &call.polynomials(0)?, call.context())?
                .kernel(call.context())?
                .into())
        },
    },
    Builtin {
        signature: "contract(I, list)",
        help: "Generators of the members of I that are polynomials in the list, as an ideal of that subring.",
        example: ("contract(<x - y>, [x + y, x*y])", "[x^2 - 2*x*y + y^2]"),
        cost: Cost::Unbounded,
        run: |call| Ok(call.ideal(0)?.contract(&call.polynomials(1)?, call.context())?.into()),
    },
];
