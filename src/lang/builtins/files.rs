//! Other systems' files, in and out.

use super::{Builtin, Call, Cost};
use crate::formats::{self, Format, Request};
use crate::lang::values::Value;
use crate::runtime::SharedSort;
use crate::syntax::{Diagnostic, Outcome};
use std::fmt::Display;
use std::path::Path;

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
        help: "Writes a value to a file, whole or not at all, in a format of export. The extension chooses: .sing, .m2, .magma, .py, .ms, .tex, .json, .csv, .svg or .gbs; any other gives the printed text, but one such as .png or .pdf is refused. A string is written as it is.",
        example: ("write(\"ideal.ms\", <x^2 - y>); read(\"ideal.ms\")", "<x^2 - y>"),
        cost: Cost::Unbounded,
        run: write,
    },
    Builtin {
        signature: "export(value, format)",
        help: "The text of a value for singular, macaulay2, magma, sympy, msolve, latex, json, json-table, csv, svg, gbs or text. Names that the target cannot take are changed.",
        example: ("export(x^2/2 - y, \"latex\")", "\\frac{1}{2} x^{2} - y"),
        cost: Cost::Unbounded,
        run: export,
    },
    Builtin {
        signature: "read_text(path)",
        help: "The text of a file, which is found as read finds one. Its lines end in \\n.",
        example: ("write(\"note.txt\", \"a b\"); split(read_text(\"note.txt\"))", "[\"a\", \"b\"]"),
        cost: Cost::Unbounded,
        run: |call| {
            let source = call.environment.host.read_source(&call.path_to_read(0)?, call.context())?;
            Ok(source.text.as_str().into())
        },
    },
    Builtin {
        signature: "files(folder)",
        help: "The sorted paths of the files in a folder. Folders, and names that start with a dot, are left out.",
        example: ("write(\"a.ms\", <x>); [read(path) for path in files(\".\")]", "[<x>]"),
        cost: Cost::Unbounded,
        run: files,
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
    let format = call.optional(2, Value::to_format)?.or(by_extension).unwrap_or(Format::Text);
    let (mut text, caveat) = call.get(1, |value| value.export(format, true, context))?;
    call.warn(|| caveat);
    text.extend((!text.ends_with('\n')).then_some('\n'));
    context.check()?;
    call.environment.host.write_text(&path, &text)?;
    Ok(Value::Nothing)
}

fn export(call: &mut Call<'_>) -> Outcome<Value> {
    let (text, caveat) = call.value(0).export(call.get(1, Value::to_format)?, false, call.context())?;
    call.warn(|| caveat);
    Ok(text.into())
}

fn files(call: &mut Call<'_>) -> Outcome<Value> {
    let (folder, given) = (call.path_to_read(0)?, Path::new(call.get(0, Value::to_text)?));
    let failed =
        |reason: &dyn Display| Diagnostic::new(format!("cannot list {}: {reason}", folder.display()));
    let mut paths = Vec::new();
    for name in call.environment.host.file_names(&folder).map_err(|error| failed(&error))? {
        if !name.as_encoded_bytes().starts_with(b".") {
            let path = given.join(name).into_os_string();
            paths.push(
                path.into_string()
                    .map_err(|path| failed(&format_args!("the name {path:?} is not Unicode")))?,
            );
        }
    }
    paths.order_by(Ord::cmp);
    Ok(paths.into())
}
