//! Other systems' files, in and out.

use super::{Builtin, Call, Cost};
use crate::formats::{self, Format, Request};
use crate::lang::values::Value;
use crate::syntax::{Diagnostic, Outcome};

pub const TABLE: &[Builtin] = &[
    Builtin {
        signature: "read(path, format?, name?, ring?)",
        help: "The ideal in a file for msolve, SymbolicData, PHCpack, Singular or Macaulay2, or in equations pasted from LaTeX, Mathematica, Maple, Magma, Sage or SymPy. It is in the file's own ring, or else moved to ring. The file is looked for beside the script, and then in the working directory. format overrides the guess, and name picks one of several ideals.",
        example: ("write(\"two.txt\", \"x^2 = 2\\ny = x\"); degree(read(\"two.txt\"))", "2"),
        cost: Cost::Unbounded,
        run: read,
    },
    Builtin {
        signature: "write(path, value, format?)",
        help: "Writes a value to a file, whole or not at all, in a format of export. The extension chooses: .sing, .m2, .magma, .py, .ms, .tex, .json, .svg or .gbs; any other gives the printed text, but one such as .png or .pdf is refused. A string is written as it is.",
        example: ("write(\"ideal.ms\", <x^2 - y>); read(\"ideal.ms\")", "<x^2 - y>"),
        cost: Cost::Unbounded,
        run: write,
    },
    Builtin {
        signature: "export(value, format)",
        help: "The text of a value for singular, macaulay2, magma, sympy, msolve, latex, json, svg, gbs or text. Names that the target cannot take are changed.",
        example: ("export(x^2/2 - y, \"latex\")", "\\frac{1}{2} x^{2} - y"),
        cost: Cost::Unbounded,
        run: export,
    },
    Builtin {
        signature: "cwd(path?)",
        help: "The working directory, or the full form of a path from there. Other paths are relative to the script, so write cwd(args[1]) for one from the command line.",
        example: ("cwd(\"out.sing\") == cwd(cwd(\"out.sing\"))", "true"),
        cost: Cost::Unbounded,
        run: |call| {
            let folder =
                call.environment.host.working_directory().map_err(|error| {
                    Diagnostic::new(format!("cannot find the working directory: {error}"))
                })?;
            let given = call.optional(0, Value::to_text)?.map(|path| call.environment.host.expand_home(path));
            let path = given.map_or_else(|| folder.clone(), |given| folder.join(given)).into_os_string();
            Ok(path
                .into_string()
                .map_err(|_| Diagnostic::new("the working directory's name is not Unicode"))?
                .into())
        },
    },
];

fn read(call: &mut Call<'_>) -> Outcome<Value> {
    let source = call.environment.host.read_source(&call.path_to_read(0)?, call.context())?;
    let mut request = Request::new(&source, call.context());
    request.format = call.optional(1, Value::to_text)?;
    request.name = call.optional(2, Value::to_text)?;
    request.ring = call.optional(3, Value::to_ring)?;
    let (ideal, warnings) =
        request.read().map_err(|diagnostic| diagnostic.called_from(call.source, call.span))?;
    warnings.into_iter().for_each(|warning| call.environment.warn(warning));
    Ok(ideal.into())
}

fn write(call: &mut Call<'_>) -> Outcome<Value> {
    let (path, value, context) = (call.path_to_write(0)?, call.value(1), call.context());
    if !call.has(2) && !matches!(value, Value::Text(_)) {
        call.get(0, |_| formats::check_is_for_text(&path))?;
    }
    let by_extension = Format::of_path(&path).filter(|_| !matches!(value, Value::Text(_)));
    let mut text = match call.optional(2, Value::to_format)?.or(by_extension) {
        None | Some(Format::Text) => value.exported(Format::Text, context)?,
        Some(format) => {
            let exported = call.get(1, |value| value.to_export_value(context))?;
            call.get(1, |_| formats::file_text(&exported, format, context))
                .inspect(|_| call.warn(|| formats::caveat(&exported, format)))?
        }
    };
    text.extend((!text.ends_with('\n')).then_some('\n'));
    context.check()?;
    call.environment.host.write_text(&path, &text)?;
    Ok(Value::Nothing)
}

fn export(call: &mut Call<'_>) -> Outcome<Value> {
    let (value, format, context) = (call.value(0), call.get(1, Value::to_format)?, call.context());
    if format == Format::Text {
        return Ok(value.exported(format, context)?.into());
    }
    let exported = value.to_export_value(context)?;
    let text = formats::export(&exported, format, context)?;
    call.warn(|| formats::caveat(&exported, format));
    Ok(text.into())
}
