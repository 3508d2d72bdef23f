//! LaTeX as the tokens of a plain formula. Each letter is a variable, and a row is a line.

use crate::formats::export::greek_letter;
use crate::formats::read::lexer::{DATA, Gap, Kind, Token, is_blank, run_of};
use crate::formats::read::parser::ROOT_HINT;
use crate::formats::read::polynomial::{is_function, no_polynomial};
use crate::formats::text::is_listed;
use crate::syntax::ast::{MAX_NESTING, too_deep};
use crate::syntax::{Diagnostic, Outcome, Span};

const ENVIRONMENTS: &str = "equation align aligned alignat alignedat flalign gather gathered multline split cases \
    dcases rcases array eqnarray displaymath math subequations";
const IGNORED: &str = ", ; : ! > displaystyle textstyle nonumber notag big Big bigg Bigg bigl bigr Bigl Bigr biggl \
    biggr allowbreak raggedright noindent centering";
/// Each is passed over with its arguments.
const NOTES: &str = "label tag documentclass usepackage pagestyle vspace";
const WORDS: &str = "and or if in is of to for let the where with";

pub fn recognises(text: &str) -> bool {
    let code = || {
        text.lines().filter_map(|line| line.split(['#', '%']).next()?.split("//").next()).map(str::trim_end)
    };
    let is_command = |after: &str| {
        let is_character = after
            .strip_prefix('[')
            .is_some_and(|name| name[run_of(name, char::is_alphabetic)..].starts_with(']'));
        !after.is_empty() && !is_character
    };
    text.contains(['\\', '$'])
        && code().any(|line| {
            line.contains('$') || line.match_indices('\\').any(|(at, _)| is_command(&line[at + 1..]))
        })
}

struct Scanner<'s> {
    text: &'s str,
    at: usize,
    tokens: Vec<Token<'s>>,
    gap: Gap,
    /// How many environments and delimiters of mathematics are open.
    open: usize,
    is_in_dollars: bool,
    has_delimiters: bool,
    /// The token of each `\left` that waits for its `\right`.
    lefts: Vec<Option<usize>>,
    /// Letters with nothing between them.
    runs: Vec<Span>,
    depth: usize,
}

impl<'s> Scanner<'s> {
    fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'s str {
        let taken = &self.rest()[..run_of(self.rest(), test)];
        self.at += taken.len();
        taken
    }

    fn push(&mut self, kind: Kind, text: impl Into<std::borrow::Cow<'s, str>>, start: usize) -> Outcome<()> {
        if self.has_delimiters && self.open == 0 && !self.is_in_dollars {
            let is_punctuation = matches!(&self.text[start..self.at], "," | "." | ";");
            let diagnostic = || {
                Diagnostic::new("this stands outside the formulas")
                    .at(self.since(start))
                    .hint("a line of text starts with %")
            };
            return if is_punctuation { Ok(()) } else { Err(diagnostic()) };
        }
        self.tokens.push(Token { kind, text: text.into(), span: self.since(start), gap: self.gap });
        self.gap = Gap::None;
        Ok(())
    }

    fn symbol(&mut self, text: &'s str, start: usize) -> Outcome<()> {
        self.push(Kind::Symbol, text, start)
    }

    fn end_row(&mut self) {
        self.tokens.pop_if(|last| last.is("."));
        self.gap = Gap::Line;
    }

    /// What stands in these brackets, if they come next.
    fn enclosed(&mut self, open: &str, close: char) -> Option<&'s str> {
        let inner = self.rest().trim_start_matches(' ').strip_prefix(open)?;
        let inner_length = inner.find(close)?;
        self.at = self.text.len() - inner.len() + inner_length + 1;
        Some(&inner[..inner_length])
    }

    /// A group, or one character, in round brackets.
    fn argument(&mut self, start: usize) -> Outcome<()> {
        self.take_while(is_blank);
        let (own, digits) = (self.at, run_of(self.rest(), |c| c.is_ascii_digit()));
        match self.rest().chars().next() {
            Some('{') => return self.step(),
            Some(first) if first.is_alphanumeric() || first == '\\' => self.symbol("(", own)?,
            _ => return Err(Diagnostic::new("an argument is missing here").at(self.since(start))),
        }
        if digits > 0 {
            self.at += 1;
            self.push(Kind::Number, &self.text[own..self.at], own)?;
        } else {
            self.step()?;
        }
        self.symbol(")", self.at)
    }

    /// With its subscript, if it has one.
    fn name(&mut self, stem: &str, start: usize) -> Outcome<()> {
        if !self.take("_") {
            return self.push(Kind::Name, stem.to_owned(), start);
        }
        let index = self.enclosed("{", '}').unwrap_or_else(|| {
            let first = self.rest().chars().next().map_or(0, char::len_utf8);
            self.at += first;
            &self.text[self.at - first..self.at]
        });
        let index = index.replace(' ', "").replace(',', "_");
        if index.is_empty() || !index.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            return Err(
                Diagnostic::new("gbs reads a subscript of letters, digits and commas").at(self.since(start))
            );
        }
        self.push(Kind::Name, format!("{stem}_{index}"), start)
    }

    fn environment(&mut self, begins: bool, start: usize) -> Outcome<()> {
        let name = self.enclosed("{", '}').unwrap_or("").trim_end_matches('*');
        if name != "document" && !is_listed(ENVIRONMENTS, name) {
            return Err(
                Diagnostic::new("this environment holds no equations that gbs knows").at(self.since(start))
            );
        }
        if begins && is_listed("array alignat alignedat", name) {
            self.enclosed("[", ']');
            self.enclosed("{", '}');
        }
        if name != "document" {
            self.open = if begins { self.open + 1 } else { self.open.saturating_sub(1) };
        }
        self.end_row();
        Ok(())
    }

    /// The brace that gathers a system has no partner, and is dropped.
    fn delimiter(&mut self, is_left: bool) -> Outcome<()> {
        self.take_while(is_blank);
        let (first, is_blank) = (self.tokens.len(), self.take("."));
        let partner = if is_left { None } else { self.lefts.pop() };
        match partner {
            _ if is_left => self.lefts.push((!is_blank).then_some(first)),
            Some(Some(index)) if is_blank && index < first => {
                let gap = self.tokens.remove(index).gap;
                self.tokens.get_mut(index).into_iter().for_each(|next| next.gap = next.gap.max(gap));
            }
            Some(None) if !is_blank => {
                self.step()?;
                self.tokens.truncate(first);
            }
            _ => {}
        }
        Ok(())
    }

    fn command(&mut self, start: usize) -> Outcome<()> {
        let mut name = self.take_while(|c| c.is_ascii_alphabetic());
        if name.is_empty() {
            name = &self.rest()[..self.rest().chars().next().map_or(0, char::len_utf8)];
            self.at += name.len();
        }
        match name {
            "frac" | "dfrac" | "tfrac" => {
                if self.gap < Gap::Wide && self.tokens.last().is_some_and(|last| last.kind == Kind::Name) {
                    self.symbol("*", start)?;
                }
                let (first, is_after_number) =
                    (self.tokens.len(), self.tokens.last().is_some_and(|last| last.kind == Kind::Number));
                self.symbol("(", start)?;
                self.argument(start)?;
                self.symbol("/", self.at)?;
                self.argument(start)?;
                self.symbol(")", self.at)?;
                let is_exponent = first > 1 && self.tokens[first - 2].is("^");
                if is_after_number
                    && !is_exponent
                    && self.tokens[first].gap < Gap::Wide
                    && self.tokens[first..].iter().all(|token| token.kind != Kind::Name)
                {
                    return Err(Diagnostic::new("this may be a mixed number, or a product")
                        .at(self.since(start))
                        .hint("write + or \\cdot before it"));
                }
            }
            "cdot" | "times" | "ast" => self.symbol("*", start)?,
            "div" => self.symbol("/", start)?,
            "langle" => self.symbol("<", start)?,
            "rangle" => self.symbol(">", start)?,
            "{" | "lbrace" => self.symbol("{", start)?,
            "}" | "rbrace" => self.symbol("}", start)?,
            "coloneqq" => self.symbol(":=", start)?,
            "land" | "wedge" => self.symbol(",", start)?,
            "left" | "right" => self.delimiter(name == "left")?,
            "begin" | "end" => self.environment(name == "begin", start)?,
            "[" | "(" | "]" | ")" => {
                self.open = if "[(".contains(name) { self.open + 1 } else { self.open.saturating_sub(1) };
                self.end_row();
            }
            "\\" | "cr" | "newline" => {
                if self.rest().starts_with('[')
                    && self.rest()[1..].starts_with(|c: char| c.is_ascii_digit() || c == '.')
                {
                    self.enclosed("[", ']');
                }
                self.end_row();
            }
            "quad" | "qquad" => self.gap = self.gap.max(Gap::Wide),
            " " | "\n" => self.gap = self.gap.max(Gap::Space),
            "mathit" | "mathrm" | "textit" | "text" | "mathbf" => {
                match self.enclosed("{", '}').unwrap_or("").trim().replace("\\_", "_") {
                    word if word == "and" => self.symbol(",", start)?,
                    word if crate::syntax::is_name(&word)
                        && !is_listed(WORDS, &word)
                        && !(name == "mathrm" && is_listed("i e", &word)) =>
                    {
                        self.name(&word, start)?
                    }
                    _ => {
                        return Err(Diagnostic::new("this is text, and no part of a polynomial")
                            .at(self.since(start)));
                    }
                }
            }
            _ if is_listed(IGNORED, name) => {}
            _ if is_listed(NOTES, name) => {
                self.take("*");
                self.enclosed("[", ']');
                self.enclosed("{", '}');
            }
            _ if let Some(letter) =
                greek_letter(name).or_else(|| greek_letter(name.strip_prefix("var")?)) =>
            {
                self.name(&letter.to_string(), start)?
            }
            "sqrt" => {
                return Err(Diagnostic::new("a polynomial has no roots in it")
                    .at(self.since(start))
                    .hint(ROOT_HINT));
            }
            _ if is_function(name) => return Err(no_polynomial(name).at(self.since(start))),
            _ => {
                return Err(Diagnostic::new(format!("\\{name} is no part of a polynomial equation"))
                    .at(self.since(start)));
            }
        }
        Ok(())
    }

    fn group(&mut self, start: usize) -> Outcome<()> {
        let first = self.tokens.len();
        self.symbol("(", start)?;
        while !self.take("}") {
            if self.rest().is_empty() {
                return Err(Diagnostic::new("this `{` is never closed").at(Span::new(start, start + 1)));
            }
            self.step()?;
        }
        match &self.tokens[first.min(self.tokens.len())..] {
            [_, comma] if comma.is(",") => Err(comma
                .diagnostic("this may be a decimal comma, or part thousands")
                .hint("write a decimal point, or nothing")),
            [open] => {
                self.gap = open.gap;
                self.tokens.pop();
                Ok(())
            }
            _ => self.symbol(")", self.at - 1),
        }
    }

    fn step(&mut self) -> Outcome<()> {
        let (start, Some(first)) = (self.at, self.rest().chars().next()) else { return Ok(()) };
        (self.at, self.depth) = (start + first.len_utf8(), self.depth + 1);
        match first {
            _ if self.depth > MAX_NESTING => return Err(too_deep(self.since(start))),
            '\n' if self.open == 0 && !self.is_in_dollars && self.depth == 1 => self.end_row(),
            _ if is_blank(first) || first == '~' => self.gap = self.gap.max(Gap::Space),
            '%' | '#' => drop(self.take_while(|c| c != '\n')),
            '&' => self.gap = self.gap.max(Gap::Wide),
            '$' => {
                self.take("$");
                self.end_row();
                self.is_in_dollars = !self.is_in_dollars;
            }
            '\\' => self.command(start)?,
            '{' => self.group(start)?,
            '^' => {
                self.symbol("^", start)?;
                self.argument(start)?;
            }
            '0'..='9' => {
                self.take_while(|c| c.is_ascii_digit());
                if self
                    .rest()
                    .strip_prefix('.')
                    .is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
                {
                    self.take(".");
                    self.take_while(|c| c.is_ascii_digit());
                }
                self.push(Kind::Number, &self.text[start..self.at], start)?;
            }
            _ if first.is_alphabetic() && crate::syntax::is_name(&first.to_string()) => {
                match self.runs.last_mut().filter(|run| run.end == start) {
                    Some(run) => run.end = self.at,
                    None => self.runs.push(self.since(start)),
                }
                self.name(&self.text[start..self.at], start)?;
            }
            _ => {
                self.at += usize::from(first == ':' && self.rest().starts_with('='));
                let plain = DATA.tokens(self.text, self.since(start));
                match &plain[..] {
                    [sole] => self.push(sole.kind, sole.text.clone(), start)?,
                    _ if first == ':' => self.symbol(":=", start)?,
                    _ => plain.into_iter().try_for_each(|token| self.push(token.kind, token.text, start))?,
                }
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// Several letters in a row are a product if they are in order, or each is a variable elsewhere.
    fn check_words(&self) -> Outcome<()> {
        let letters = |run: &Span| &self.text[run.range()];
        let is_ordered = |word: &str| word.chars().count() < 3 || word.chars().is_sorted();
        let known: rustc_hash::FxHashSet<char> =
            self.runs.iter().map(letters).filter(|word| is_ordered(word)).flat_map(str::chars).collect();
        let is_word = |word: &str| {
            word.len() > 1
                && (is_function(word)
                    || is_listed(WORDS, word)
                    || !word.chars().all(|letter| known.contains(&letter)))
        };
        self.runs.iter().find(|run| is_word(letters(run))).map_or(Ok(()), |run| {
            Err(Diagnostic::new("this may be a word, or a product of letters")
                .at(*run)
                .hint("write \\cdot for a product, or \\mathit{name} for one variable"))
        })
    }
}

pub fn tokens(text: &str) -> Outcome<Vec<Token<'_>>> {
    let has_delimiters = ["$", "\\[", "\\(", "\\begin{equation", "\\begin{align}", "\\begin{align*"]
        .iter()
        .any(|mark| text.match_indices(mark).any(|(at, _)| !text[..at].ends_with('\\')));
    let (tokens, lefts, runs) = Default::default();
    let mut scanner = Scanner {
        text,
        at: 0,
        tokens,
        gap: Gap::Line,
        open: 0,
        is_in_dollars: false,
        has_delimiters,
        lefts,
        runs,
        depth: 0,
    };
    while scanner.at < text.len() {
        scanner.step()?;
    }
    scanner.check_words()?;
    // Square brackets only group here, unless they hold a list.
    let (mut tokens, mut open) = (scanner.tokens, Vec::new());
    for index in 0..tokens.len() {
        match &*tokens[index].text {
            "[" => open.push((index, false)),
            "," => open.last_mut().into_iter().for_each(|(_, is_list)| *is_list = true),
            "]" if let Some((start, false)) = open.pop() => {
                (tokens[start].text, tokens[index].text) = ("(".into(), ")".into())
            }
            _ => {}
        }
    }
    Ok(tokens)
}
