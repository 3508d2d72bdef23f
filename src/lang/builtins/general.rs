//! Printing, checking, errors and time.

use super::{Builtin, Cost};
use crate::lang::values::Value;
use crate::lang::values::layout::laid_out;
use crate::lang::values::sized_list::Role;
use crate::lang::values::value::joined;
use crate::syntax::{Diagnostic, DiagnosticKind};
use num_bigint::BigInt;
use num_rational::BigRational;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "print(...)",
        help: "Prints the values on one line, with spaces between them. A matrix alone is aligned in rows.",
        example: ("print(\"square:\", (x + 1)^2)", "square: x^2 + 2*x + 1"),
        cost: Cost::Linear,
        run: |call| {
            let (console, context) = (&call.environment.console, call.context());
            match call.values().next() {
                Some(alone) if call.count() == 1 && alone.role() == Role::Matrix => {
                    console.print(&laid_out(alone, None), context)?
                }
                _ => console.print(&joined(call.values(), " "), context)?,
            }
            Ok(Value::Nothing)
        },
    },
    Builtin {
        signature: "assert(condition, message?)",
        help: "Stops with an error unless the condition holds. A comparison that fails shows both sides.",
        example: ("assert(x^2 in <x>)", ""),
        cost: Cost::Linear,
        run: |call| match call.get(0, Value::to_bool)? {
            true => Ok(Value::Nothing),
            false if call.has(1) => Err(Diagnostic::new(format!("the assertion failed: {}", call.value(1)))),
            false => Err(Diagnostic::new("the assertion failed")),
        },
    },
    Builtin {
        signature: "error(message)",
        help: "Stops with an error that has this message.",
        example: ("if 1 > 2 { error(\"arithmetic is broken\") }", ""),
        cost: Cost::Linear,
        run: |call| Err(Diagnostic::new(call.value(0).to_string())),
    },
    Builtin {
        signature: "exit(status?)",
        help: "Ends the script or the session, with this exit status or else 0.",
        example: ("if len(args) > 3 { exit(2) }", ""),
        cost: Cost::Linear,
        run: |call| {
            let status = if call.has(0) { call.get(0, |status| status.to_bounded(0, 255))? } else { 0 };
            Err(Diagnostic::of_kind(DiagnosticKind::Exit(status as u8), ""))
        },
    },
    Builtin {
        signature: "try(expr, timeout?)",
        help: "Evaluates an expression, and gives {ok: true, value} or {ok: false, kind, message}. The kind is \"error\", \"timeout\" after so many seconds, or \"memory\". Ctrl-C, exit and the time budget of the whole script pass through.",
        example: ("try(1/0)", "{ok: false, kind: \"error\", message: \"division by zero\"}"),
        cost: Cost::Constant,
        // The interpreter evaluates a call that is written out.
        run: |_| Err(Diagnostic::new("try needs an expression, and cannot be passed as a function")),
    },
    Builtin {
        signature: "clock()",
        help: "The seconds since some fixed moment, as an exact number; decimal(t, 3) shows one.",
        example: ("start = clock(); clock() >= start", "true"),
        cost: Cost::Constant,
        run: |call| {
            let nanoseconds = BigInt::from(call.environment.host.now().as_nanos());
            Ok(Value::Number(BigRational::new(nanoseconds, 1_000_000_000.into()).into()))
        },
    },
];
