//! Other systems' files, in and out.

use super::{Builtin, Call};
use crate::formats::{self, Format, Request};
use crate::interp::Value;
use crate::syntax::Outcome;

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "read(path, format?, name?, ring?)",
        help: "The ideal in a file for msolve, SymbolicData, PHCpack, Singular or Macaulay2, or in a plain list of equations. It is in the file's own ring, or else moved to ring. The path is relative to the script. format overrides the guess, and name picks one of several ideals.",
        example: ("write(\"two.txt\", \"x^2 = 2\\ny = x\"); degree(read(\"two.txt\"))", "2"),
        run: read,
    },
    Builtin {
        signature: "write(path, value, format?)",
        help: "Writes a value to a file, whole or not at all, in a format of export. The extension chooses: .sing, .m2, .magma, .py, .ms, .tex, .json, .svg or .gbs; any other gives the printed text. A string is written as it is.",
        example: ("write(\"ideal.ms\", <x^2 - y>); read(\"ideal.ms\")", "<x^2 - y>"),
        run: write,
    },
    Builtin {
        signature: "export(value, format)",
        help: "The text of a value for singular, macaulay2, magma, sympy, msolve, latex, json, svg, gbs or text. Names that the target cannot take are changed.",
        example: ("export(x^2/2 - y, \"latex\")", "\\frac{1}{2} x^{2} - y"),
        run: |call| Ok(call.value(0).exported(call.get(1, Value::to_format)?, call.context())?.into()),
    },
];

fn read(call: &mut Call<'_>) -> Outcome<Value> {
    let source = formats::read_source(&call.path(0)?, call.context())?;
    let mut request = Request::new(&source, call.context());
    request.format = call.optional(1, Value::to_text)?;
    request.name = call.optional(2, Value::to_text)?;
    request.ring = call.optional(3, Value::to_ring)?;
    let (ideal, warnings) = request.read().map_err(|fault| fault.called_from(call.source, call.span))?;
    warnings.into_iter().for_each(|warning| call.output.warn(warning));
    Ok(ideal.into())
}

fn write(call: &mut Call<'_>) -> Outcome<Value> {
    let (path, value, context) = (call.path(0)?, call.value(1), call.context());
    let by_extension = Format::of_path(&path).filter(|_| !matches!(value, Value::Text(_)));
    let mut text = match call.optional(2, Value::to_format)?.or(by_extension) {
        None | Some(Format::Text) => value.exported(Format::Text, context)?,
        Some(format) => {
            call.get(1, |value| formats::file_text(&value.to_datum(context)?, format, context))?
        }
    };
    text.extend((!text.ends_with('\n')).then_some('\n'));
    context.check()?;
    formats::write_text(&path, &text)?;
    Ok(Value::Nothing)
}
