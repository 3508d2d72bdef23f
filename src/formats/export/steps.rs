//! Tells a recorded computation in words, as plain text or as LaTeX.

use super::latex::latex_text;
use super::notation::{Markup, Notation};
use crate::algebra::textbook::{Combination, Completion, Division, Outcome, Pair};
use crate::algebra::{Polynomial, Ring};

pub enum Steps {
    Completion(Completion),
    /// With its divisors.
    Division(Division, Vec<Polynomial>),
}

struct Narrator {
    markup: Markup,
    /// Whether formulas are in LaTeX.
    latex: bool,
    notation: Notation,
    /// The letters for an element, a quotient, a dividend and a remainder. No variable is so named.
    letters: [String; 4],
    lines: Vec<String>,
}

/// The first of these letters that starts no name of the ring.
fn free_letter(ring: &Ring, choices: &str) -> String {
    let names = || ring.names().iter().chain(ring.coefficients().symbols());
    let is_free = |letter: &char| !names().any(|name| name.starts_with(*letter));
    choices.chars().find(is_free).map_or_else(|| format!("{}'", &choices[..1]), String::from)
}

impl Narrator {
    fn new(ring: &Ring, markup: Markup) -> Self {
        let latex = markup != Markup::Plain;
        let notation = if latex { Notation::latex(ring) } else { Notation::plain() };
        let letters = ["ghB", "qQ", "fpF", "rR"].map(|choices| free_letter(ring, choices));
        Self { markup, latex, notation, letters, lines: Vec::new() }
    }

    fn math(&self, formula: impl AsRef<str>) -> String {
        if self.latex { format!("${}$", formula.as_ref()) } else { formula.as_ref().into() }
    }

    fn show(&self, f: &Polynomial) -> String {
        self.notation.polynomial(f)
    }

    fn numbered(&self, letter: usize, index: usize) -> String {
        let (letter, number) = (&self.letters[letter], index + 1);
        if self.latex { format!("{letter}_{{{number}}}") } else { format!("{letter}{number}") }
    }

    fn element(&self, index: usize) -> String {
        self.numbered(0, index)
    }

    /// A sum of multiples of elements, and of a remainder.
    fn combination<'a>(
        &self,
        multiples: impl IntoIterator<Item = (usize, &'a Polynomial)>,
        rest: Option<&Polynomial>,
    ) -> String {
        let times = if self.latex { " \\, " } else { "*" };
        let multiple = |(index, factor): (usize, &Polynomial)| match self.show(factor).as_str() {
            text if factor.term_count() > 1 => format!("({text}){times}{}", self.element(index)),
            "1" => self.element(index),
            "-1" => format!("-{}", self.element(index)),
            text => format!("{text}{times}{}", self.element(index)),
        };
        let terms = multiples.into_iter().filter(|(_, factor)| !factor.is_zero()).map(multiple);
        let terms = terms.chain(rest.filter(|rest| !rest.is_zero()).map(|rest| self.show(rest)));
        let join = |sum: String, term: String| match term.strip_prefix('-') {
            Some(magnitude) => format!("{sum} - {magnitude}"),
            None => format!("{sum} + {term}"),
        };
        terms.reduce(join).unwrap_or_else(|| "0".into())
    }

    fn paragraph(&mut self, text: String) {
        let gap = if self.lines.is_empty() { "" } else { "\n" };
        self.lines.push(format!(
            "{gap}{}{text}",
            if self.markup == Markup::Latex { "\\medskip\\noindent " } else { "" }
        ));
    }

    /// An indented line. In LaTeX it is a paragraph, so that a long formula breaks.
    fn line(&mut self, depth: usize, text: String) {
        self.lines.push(match self.markup {
            Markup::Markdown => format!("\n{}- {text}", "    ".repeat(depth - 1)),
            Markup::Latex => format!(
                "\\par\\noindent\\hangindent={}em\\hspace*{{{}em}}{text}",
                2 * depth + 1,
                2 * depth - 1
            ),
            Markup::Plain => format!("{}{text}", "  ".repeat(depth)),
        });
    }

    fn equation(&mut self, left: &str, right: &str) {
        self.line(1, self.math(format!("{left} = {right}")));
    }

    fn setting(&self, ring: &Ring) -> String {
        let order = ring.order().to_string();
        match self.markup {
            Markup::Markdown => format!("${}$, in the order `{order}`", self.notation.latex_ring(ring)),
            Markup::Latex => {
                format!("${}$, in the order {}", self.notation.latex_ring(ring), latex_text(&order))
            }
            Markup::Plain => {
                format!("{}[{}], in the order {order}", ring.coefficients(), ring.names().join(", "))
            }
        }
    }

    fn reductions(&mut self, division: &Division) {
        for step in &division.moves {
            if let Some((index, factor)) = &step.by {
                let multiple = self.combination([(*index, factor)], None);
                let (verb, multiple) =
                    multiple.strip_prefix('-').map_or(("subtract", &*multiple), |rest| ("add", rest));
                self.line(
                    2,
                    format!("{verb} {} to get {}", self.math(multiple), self.math(self.show(&step.total))),
                );
            }
        }
    }

    fn reduced(&mut self, [i, j]: [usize; 2], combination: &Combination) {
        let Combination { cancels, factors, division, added } = combination;
        if !cancels {
            self.line(
                1,
                "Neither leading coefficient divides the other, so combine them to their gcd.".into(),
            );
        }
        let name = format!("{}({}, {})", if *cancels { "S" } else { "G" }, self.element(i), self.element(j));
        let sum = self.combination([i, j].into_iter().zip(factors), None);
        self.equation(&name, &format!("{sum} = {}", self.show(&division.dividend)));
        self.reductions(division);
        let Some((index, new)) = added else {
            return self.line(1, "The remainder is 0, so nothing is new.".into());
        };
        let scaled = match new.ring().coefficients().is_field() {
            _ if self.show(new) == self.show(&division.remainder) => "It",
            true => "Made monic, it",
            false => "With its sign changed, it",
        };
        let element = self.math(format!("{} = {}", self.element(*index), self.show(new)));
        self.line(1, format!("The remainder is not 0. {scaled} joins the basis: {element}."));
    }

    fn pair(&mut self, Pair { indices, leads, lcm, outcomes }: &Pair) {
        let pair = |this: &Self, i: usize, j: usize| {
            this.math(format!("({}, {})", this.element(i.min(j)), this.element(i.max(j))))
        };
        let ([i, j], [first, second, lcm]) =
            (*indices, [&leads[0], &leads[1], lcm].map(|term| self.math(self.show(term))));
        self.paragraph(format!(
            "Pair {}: the leading terms {first} and {second} have the lcm {lcm}.",
            pair(self, i, j)
        ));
        for outcome in outcomes {
            match outcome {
                Outcome::Coprime => self
                    .line(1, "Product criterion: the leading terms are coprime, so S reduces to 0.".into()),
                &Outcome::Chain(k) => {
                    let link = self.math(self.element(k));
                    self.line(
                        1,
                        format!("Chain criterion: the leading term of {link} divides the lcm, and the pairs"),
                    );
                    self.line(
                        1,
                        format!(
                            "{} and {} are done. So the S-polynomial is not needed.",
                            pair(self, i, k),
                            pair(self, j, k)
                        ),
                    );
                }
                Outcome::Reduced(combination) => self.reduced(*indices, combination),
            }
        }
    }

    fn completion(&mut self, completion: &Completion) {
        let Completion { ring, generators, relations, pairs, dropped, tails, basis } = completion;
        self.paragraph(format!("Buchberger's algorithm in {}.", self.setting(ring)));
        generators
            .iter()
            .enumerate()
            .for_each(|(index, g)| self.equation(&self.element(index), &self.show(g)));
        if *relations > 0 {
            let first = self.math(self.element(generators.len() - relations));
            self.line(1, format!("From {first} on, these are the relations of the given ring."));
        }
        pairs.iter().for_each(|pair| self.pair(pair));
        let kind = if ring.coefficients().is_field() { "Gröbner basis" } else { "strong Gröbner basis" };
        self.paragraph(format!("No pair is left, so this is a {kind}."));
        for indices in dropped {
            let [gone, divisor] = indices.map(|index| self.math(self.element(index)));
            self.line(1, format!("Drop {gone}, since the leading term of {divisor} divides its own."));
        }
        for (index, division, reduced) in tails {
            let element = self.math(self.element(*index));
            let unit = if ring.coefficients().is_field() { "monic" } else { "start with a positive term" };
            if division.moves.iter().any(|step| step.by.is_some()) {
                let tail = self.math(self.show(&division.dividend));
                self.line(1, format!("Make {element} {unit}, and reduce its tail {tail}:"));
                self.reductions(division);
            } else {
                self.line(1, format!("Make {element} {unit}:"));
            }
            self.line(2, self.math(format!("{} = {}", self.element(*index), self.show(reduced))));
        }
        self.paragraph(format!("The reduced basis is{}", if basis.is_empty() { " empty." } else { "" }));
        basis.iter().for_each(|g| self.line(1, self.math(self.show(g))));
    }

    fn division(&mut self, division: &Division, divisors: &[Polynomial]) {
        let [.., dividend, remainder] = self.letters.clone();
        self.paragraph(format!("Division in {}.", self.setting(division.dividend.ring())));
        self.equation(&dividend, &self.show(&division.dividend));
        divisors.iter().enumerate().for_each(|(index, g)| self.equation(&self.element(index), &self.show(g)));
        for (step, number) in division.moves.iter().zip(1..) {
            let lead = self.math(self.show(&step.lead));
            match &step.by {
                Some((index, factor)) => {
                    let [divisor, times] =
                        [&divisors[*index].term(0), factor].map(|term| self.math(self.show(term)));
                    let (element, quotient) =
                        (self.math(self.element(*index)), self.math(self.numbered(1, *index)));
                    self.paragraph(format!(
                        "{number}. The leading term {divisor} of {element} goes into {lead}, with the quotient {times}."
                    ));
                    let multiple = self.math(self.combination([(*index, factor)], None));
                    self.line(1, format!("Add {times} to {quotient}, and subtract {multiple}."));
                }
                None => {
                    self.paragraph(format!(
                        "{number}. No leading term goes into {lead}, so it moves to the remainder."
                    ));
                    self.equation(&remainder, &self.show(&step.remainder));
                }
            }
            let left = if step.rest.is_zero() {
                "Nothing is left.".into()
            } else {
                format!("Left to divide: {}", self.math(self.show(&step.rest)))
            };
            self.line(1, left);
        }
        self.paragraph("The result is".into());
        division
            .quotients
            .iter()
            .enumerate()
            .for_each(|(index, q)| self.equation(&self.numbered(1, index), &self.show(q)));
        self.equation(&remainder, &self.show(&division.remainder));
        self.equation(
            &dividend,
            &self.combination(division.quotients.iter().enumerate(), Some(&division.remainder)),
        );
    }
}

impl Steps {
    /// The LaTeX is for text mode.
    pub fn told(&self, markup: Markup) -> String {
        let narrator = match self {
            Self::Completion(completion) => {
                let mut narrator = Narrator::new(&completion.ring, markup);
                narrator.completion(completion);
                narrator
            }
            Self::Division(division, divisors) => {
                let mut narrator = Narrator::new(division.dividend.ring(), markup);
                narrator.division(division, divisors);
                narrator
            }
        };
        let text = narrator.lines.join("\n");
        if markup == Markup::Latex { text.replace('ö', "\\\"o") + "\\par" } else { text }
    }
}
