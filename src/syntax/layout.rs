//! Settles what depends on context, so that the grammar needs one token of lookahead: which
//! newlines end a statement, which `<` opens an ideal, which names are keywords, and where a
//! product is implied.

use super::ast::MAX_NESTING;
use super::diagnostic::{Diagnostic, DiagnosticKind, Outcome};
use super::source::Span;
use super::token::{Token, scan};

type Located<'s> = (Token<'s>, Span);

struct Layout<'s> {
    text: &'s str,
    input: std::vec::IntoIter<Located<'s>>,
    output: Vec<Located<'s>>,
    open: Vec<Located<'s>>,
    /// Whether a newline was passed over since the last token.
    new_line: bool,
    /// Whether the last `)` closed a group rather than a call.
    closed_group: bool,
    in_ring_declaration: bool,
    help: Option<Span>,
}

pub fn tokens(text: &str) -> Outcome<Vec<Located<'_>>> {
    let input = scan(text, 0)?;
    let (output, open) = (Vec::with_capacity(input.len()), Vec::new());
    let input = input.into_iter();
    let mut layout = Layout {
        text,
        input,
        output,
        open,
        new_line: false,
        closed_group: false,
        in_ring_declaration: false,
        help: None,
    };
    while let Some((token, span)) = layout.input.next() {
        layout.step(token, span)?;
    }
    match layout.open.last() {
        Some(&(_, span)) => {
            let message = format!("this `{}` is never closed", &text[span.range()]);
            Err(Diagnostic::of_kind(DiagnosticKind::Incomplete, message).at(span))
        }
        None => Ok(layout.output),
    }
}

fn closer(opener: Token<'_>) -> (Token<'static>, char) {
    match opener {
        Token::OpenGroup | Token::OpenCall => (Token::CloseRound, ')'),
        Token::OpenSquare => (Token::CloseSquare, ']'),
        Token::OpenIdeal => (Token::CloseIdeal, '>'),
        _ => (Token::CloseCurly, '}'),
    }
}

impl<'s> Layout<'s> {
    fn last(&self) -> Option<Token<'s>> {
        self.output.last().map(|&(token, _)| token)
    }

    fn peek(&self, ahead: usize) -> Option<Token<'s>> {
        self.input.as_slice().get(ahead).map(|&(token, _)| token)
    }

    fn upcoming(&self) -> impl Iterator<Item = Token<'s>> {
        let tokens = self.input.as_slice().iter().map(|&(token, _)| token);
        tokens.filter(|token| !matches!(token, Token::Newline | Token::Comment(_)))
    }

    fn after_operand(&self) -> bool {
        use Token::*;
        matches!(
            self.last(),
            Some(
                Name(_)
                    | Number(_)
                    | Text(_)
                    | Superscript(_)
                    | True
                    | False
                    | CloseRound
                    | CloseSquare
                    | CloseCurly
                    | CloseIdeal
            )
        )
    }

    fn innermost(&self) -> Option<Token<'s>> {
        self.open.last().map(|&(token, _)| token)
    }

    fn step(&mut self, token: Token<'s>, mut span: Span) -> Outcome<()> {
        let token = match token {
            Token::Comment(comment) => {
                let own_line = self.text[..span.start]
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(|c| c == '\n');
                self.help =
                    (own_line && comment.starts_with("##")).then(|| self.help.unwrap_or(span).to(span));
                return Ok(());
            }
            Token::Newline => {
                if self.peek(0) == Some(Token::Newline) {
                    self.help = None;
                }
                if !self.newline_ends_statement() {
                    self.new_line = true;
                    return Ok(());
                }
                Token::Separator
            }
            Token::Name(name) => self.keyword(name),
            Token::Less if !self.after_operand() => Token::OpenIdeal,
            Token::Greater if self.innermost() == Some(Token::OpenIdeal) => Token::CloseIdeal,
            Token::Less if self.joins_assign(&mut span) => Token::LessEqual,
            Token::Greater if self.joins_assign(&mut span) => Token::GreaterEqual,
            Token::Assign if self.joins_assign(&mut span) => Token::Equal,
            Token::OpenBlock if self.opens_record() => Token::OpenRecord,
            Token::OpenGroup if self.opens_call() => Token::OpenCall,
            other => other,
        };
        self.imply_product(token, span)?;
        self.balance(token, span)?;
        self.in_ring_declaration =
            token == Token::Ring || (self.in_ring_declaration && token != Token::Separator);
        self.output.push((token, span));
        (self.new_line, self.help) = (false, None);
        Ok(())
    }

    fn newline_ends_statement(&self) -> bool {
        self.innermost().is_none_or(|open| open == Token::OpenBlock)
            && (self.after_operand()
                || matches!(self.last(), Some(Token::Return | Token::Break | Token::Continue)))
            && !self.continues_below()
    }

    /// Whether the next line starts with `else` or a block, which no statement does.
    fn continues_below(&self) -> bool {
        let mut upcoming = self.upcoming();
        match upcoming.next() {
            Some(Token::Name("else")) => true,
            Some(Token::OpenBlock) => upcoming.nth(1) != Some(Token::Colon),
            _ => false,
        }
    }

    fn keyword(&self, name: &'s str) -> Token<'s> {
        let starts_statement = matches!(self.last(), None | Some(Token::Separator | Token::OpenBlock));
        match (name, self.peek(0)) {
            _ if self.last() == Some(Token::Dot) => Token::Name(name),
            // These five are ordinary names anywhere else.
            ("ring", Some(Token::Name(_))) if starts_statement => Token::Ring,
            ("use", Some(Token::Name(_) | Token::OpenGroup | Token::Less | Token::OpenIdeal))
                if starts_statement =>
            {
                Token::Use
            }
            ("load", Some(Token::Name(_) | Token::Text(_))) if starts_statement => Token::Load,
            ("order", _) if self.in_ring_declaration && self.after_operand() => Token::Order,
            ("degrees", _)
                if self.in_ring_declaration
                    && self.after_operand()
                    && matches!(self.innermost(), None | Some(Token::OpenBlock)) =>
            {
                Token::Degrees
            }
            ("fn", _) => Token::Fn(self.help.map_or("", |span| &self.text[span.range()])),
            ("if", _) => Token::If,
            ("else", _) => Token::Else,
            ("for", _) => Token::For,
            ("in", _) => Token::In,
            ("while", _) => Token::While,
            ("break", _) => Token::Break,
            ("continue", _) => Token::Continue,
            ("return", _) => Token::Return,
            ("and", _) => Token::And,
            ("or", _) => Token::Or,
            ("not", _) => Token::Not,
            ("true", _) => Token::True,
            ("false", _) => Token::False,
            _ => Token::Name(name),
        }
    }

    /// Takes an `=` that follows with no space between.
    fn joins_assign(&mut self, span: &mut Span) -> bool {
        let joins = self
            .input
            .as_slice()
            .first()
            .is_some_and(|&(token, next)| token == Token::Assign && next.start == span.end);
        if joins {
            self.input.next();
            span.end += 1;
        }
        joins
    }

    fn opens_record(&self) -> bool {
        let mut upcoming = self.upcoming();
        matches!((upcoming.next(), upcoming.next()), (Some(Token::Name(_)), Some(Token::Colon)))
    }

    fn opens_call(&self) -> bool {
        match self.last() {
            Some(Token::Name(_) | Token::CloseSquare) => !self.new_line,
            Some(Token::Fn(_)) => true,
            Some(Token::CloseRound) => !self.new_line && !self.closed_group,
            _ => false,
        }
    }

    /// Puts a `*` into `2x`. Across a line, or before a number, a lost comma is likelier.
    fn imply_product(&mut self, token: Token<'s>, span: Span) -> Outcome<()> {
        use Token::*;
        let Some(&(last, last_span)) = self.output.last() else { return Ok(()) };
        if !matches!(last, Name(_) | Number(_) | Superscript(_) | CloseRound | CloseSquare)
            || !matches!(token, Name(_) | Number(_) | OpenGroup)
        {
            return Ok(());
        }
        if self.new_line {
            let diagnostic = Diagnostic::new("a comma or an operator is missing at the end of this line");
            return Err(diagnostic.at(Span::new(last_span.end, last_span.end)));
        }
        if matches!(token, Number(_)) {
            let diagnostic = Diagnostic::new("a comma or an operator is missing before this number");
            return Err(diagnostic.at(span).hint("a product takes *, a power ^, and a call brackets: f(2)"));
        }
        self.output.push((Star, Span::new(span.start, span.start)));
        Ok(())
    }

    fn balance(&mut self, token: Token<'s>, span: Span) -> Outcome<()> {
        use Token::*;
        match token {
            OpenGroup | OpenCall | OpenSquare | OpenBlock | OpenRecord | OpenIdeal => {
                if self.open.len() >= MAX_NESTING {
                    return Err(super::ast::too_deep(span));
                }
                self.open.push((token, span));
            }
            CloseRound | CloseSquare | CloseCurly | CloseIdeal => {
                let found = &self.text[span.range()];
                let (opener, opened) = self
                    .open
                    .pop()
                    .ok_or_else(|| Diagnostic::new(format!("this `{found}` closes nothing")).at(span))?;
                let (wanted, sign) = closer(opener);
                if wanted != token {
                    let message = format!(
                        "expected `{sign}` to close `{}`, found `{found}`",
                        &self.text[opened.range()]
                    );
                    return Err(Diagnostic::new(message).at(span));
                }
                self.closed_group = opener == OpenGroup;
            }
            _ => {}
        }
        Ok(())
    }
}
