//! The standard modules, which are written in gbs and built into the library.

pub struct Module {
    pub name: &'static str,
    pub text: &'static str,
}

pub static MODULES: [Module; 5] = [
    Module { name: "benchmarks", text: include_str!("../../stdlib/benchmarks.gbs") },
    Module { name: "classics", text: include_str!("../../stdlib/classics.gbs") },
    Module { name: "geometry", text: include_str!("../../stdlib/geometry.gbs") },
    Module { name: "singularities", text: include_str!("../../stdlib/singularities.gbs") },
    Module { name: "applications", text: include_str!("../../stdlib/applications.gbs") },
];

/// Its functions need no `load`.
pub static PRELUDE: Module = Module { name: "prelude", text: include_str!("../../stdlib/prelude.gbs") };

impl Module {
    pub fn find(name: &str) -> Option<&'static Self> {
        MODULES.iter().find(|module| module.name == name)
    }

    /// The comment on its first line.
    #[cfg(any(feature = "cli", test))]
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or("").trim_start_matches('#').trim()
    }

    /// The text between the brackets of a function's heading.
    #[cfg(feature = "cli")]
    pub fn parameters_of(&self, function: &str) -> Option<&'static str> {
        let rest = self
            .text
            .lines()
            .find_map(|line| line.strip_prefix("fn ")?.strip_prefix(function)?.strip_prefix('('));
        rest?.split(')').next()
    }

    /// Its functions, in order. Those whose names start with `_` are its own.
    pub fn function_names(&self) -> impl Iterator<Item = &'static str> {
        let names = self.text.lines().filter_map(|line| line.strip_prefix("fn ")?.split('(').next());
        names.filter(|name| !name.starts_with('_'))
    }
}
