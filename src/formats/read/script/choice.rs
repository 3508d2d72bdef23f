//! Which of a script's ideals is read.

use super::Generators;
use crate::formats::read::Request;
use crate::formats::read::lexer::Token;
use crate::runtime::{Gather, SharedSort};
use crate::syntax::{Diagnostic, Locate, Outcome, Span};

/// A value that may be the ideal that the file is about.
pub(super) struct Candidate {
    pub name: String,
    pub ring_name: Option<String>,
    pub place: Span,
    /// Whether its name means it at the end of the script.
    pub is_visible: bool,
    /// False for a list, and for the relations of a quotient ring.
    pub stands_out: bool,
    pub generators: Outcome<Generators>,
}

impl Candidate {
    fn qualified(&self) -> String {
        self.ring_name.as_ref().map_or_else(|| self.name.clone(), |ring| format!("{ring}.{}", self.name))
    }
}

/// What it takes to ask for each.
fn names_of(some: &[&Candidate], all: &[Candidate]) -> Vec<String> {
    let repeats = |name: &str| all.iter().filter(|other| other.name == name).count() > 1;
    some.iter()
        .take(20)
        .map(|own| if repeats(&own.name) { own.qualified() } else { own.name.clone() })
        .gather()
}

/// Without a name: the only ideal, if all that stand out are the same.
fn sole_candidate(all: &[Candidate]) -> Outcome<Option<&Candidate>> {
    let has_ideals = all.iter().any(|candidate| candidate.stands_out);
    let found: Vec<&Candidate> = all.iter().filter(|candidate| candidate.stands_out == has_ideals).gather();
    let (Some(first), Some(last)) = (found.first(), found.last()) else { return Ok(None) };
    let repeats_first = |other: &&Candidate| matches!((&first.generators, &other.generators), (Ok(a), Ok(b)) if a.is_same(b.ring, &b.list));
    if found[1..].iter().all(repeats_first) {
        return Ok(Some(first));
    }
    let readable: Vec<&Candidate> = found.iter().copied().filter(|found| found.generators.is_ok()).gather();
    let hint =
        names_of(&readable, all).pop().map(|name| format!("choose one, as in read(path, name: \"{name}\")"));
    let several = format!("the file declares several ideals: {}", names_of(&found, all).join(", "));
    Err(match &last.generators {
        Ok(_) => Diagnostic::new(several).at(last.place),
        Err(diagnostic) => diagnostic.clone().note(several),
    }
    .maybe_hint(hint))
}

fn named_candidate<'c>(
    all: &'c [Candidate],
    name: &str,
    request: &Request<'_>,
) -> Outcome<Option<&'c Candidate>> {
    let qualified = name.replace("::", ".");
    let found: Vec<&Candidate> =
        all.iter().filter(|own| own.name == name || own.qualified() == qualified).gather();
    let ([_, .., last], names) = (&found[..], names_of(&found, all)) else {
        return Ok(found.first().copied());
    };
    let several = Diagnostic::new(format!("{name} is an ideal in several rings: {}", names.join(", ")));
    let hint = format!("name the ring too, as in read(path, name: \"{}\")", names[0]);
    let Some(visible) = found.iter().rfind(|found| found.is_visible) else {
        return Err(last.generators.clone().err().unwrap_or_else(|| several.at(last.place).hint(hint)));
    };
    if visible.generators.is_ok() {
        request.warn(
            several.at(visible.place).note("this is the one that the name means at the end").hint(hint),
        );
    }
    Ok(Some(visible))
}

/// The generators that were asked for. `stop` is the statement that ends the script, if an ideal follows it.
pub(super) fn choose(
    mut all: Vec<Candidate>,
    stop: Option<&Token<'_>>,
    request: &Request<'_>,
) -> Outcome<(Generators, Span)> {
    all.order_by(|a, b| (a.place.start, &a.name).cmp(&(b.place.start, &b.name)));
    let found =
        request.name.map_or_else(|| sole_candidate(&all), |name| named_candidate(&all, name, request))?;
    let wanted = request.name.map_or(String::new(), |name| format!(" {name}"));
    let after = |stop: &Token<'_>| format!("the code after `{}` is never run", stop.text);
    let Some(found) = found else {
        let names = names_of(&all.iter().gather::<Vec<_>>(), &all).join(", ");
        let diagnostic = match stop {
            Some(stop) => {
                stop.diagnostic(format!("{}, and the file declares no ideal{wanted} before it", after(stop)))
            }
            None => Diagnostic::new(format!("the file declares no ideal{wanted}")),
        };
        let end = crate::formats::read::lexer::end_of(&request.source.text);
        return Err(diagnostic.at(end).maybe_hint((!names.is_empty()).then(|| format!("it has {names}"))));
    };
    if let (Some(stop), None) = (stop, request.name) {
        request.warn(stop.diagnostic(format!("{}, so its ideals were passed over", after(stop))));
    }
    Ok((found.generators.clone().at(found.place)?, found.place))
}
