//! What a worksheet says of its ring: Magma's and Sage's declarations, SymPy's symbols, and the variables
//! and options in the call of a solver.

use super::variables::{Origin, Uses};
use crate::algebra::{Coefficients, Ideal, MAX_VARIABLES, Order, Ring};
use crate::formats::read::Request;
use crate::formats::read::parser::{Form, Node};
use crate::formats::read::polynomial::{integer, variable_name};
use crate::formats::text::is_listed;
use crate::runtime::Gather;
use crate::syntax::{self, Diagnostic, Locate, Outcome};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// What the call of a solver adds to its system.
#[derive(Default)]
struct Question {
    variables: Vec<String>,
    order: Option<Order>,
    field: Option<Coefficients>,
    /// Whether other names are variables too, and not parameters.
    takes_all_names: bool,
}

#[derive(Default)]
pub struct Declarations<'n, 't> {
    ring: Option<(&'t str, Ring)>,
    fields: FxHashMap<&'t str, Coefficients>,
    values: FxHashMap<String, &'n Node<'t>>,
    symbols: Vec<String>,
    question: Option<Question>,
    /// Where a field was named that nothing has used.
    idle_field: Option<&'n Node<'t>>,
}

fn order_named(node: &Node<'_>) -> Outcome<Order> {
    Ok(match node.form {
        Form::Text("lex") | Form::Name("lex" | "plex" | "Lexicographic") => Order::Lex,
        Form::Text("grevlex" | "degrevlex")
        | Form::Name("grevlex" | "tdeg" | "DegreeReverseLexicographic") => Order::Grevlex,
        Form::Text("grlex" | "glex" | "deglex") | Form::Name("grlex" | "DegreeLexicographic") => Order::Grlex,
        _ => return Err(node.diagnostic("gbs reads only lex, grlex and grevlex here")),
    })
}

/// The names in `'x, y'`, `'x0:3'`, or lists of such.
fn spelt_names(nodes: &[Node<'_>]) -> Outcome<Vec<String>> {
    let mut names = Vec::new();
    for node in nodes {
        let text = match &node.form {
            Form::Text(text) => text,
            Form::Brackets(_, inner) => {
                names.extend(spelt_names(inner)?);
                continue;
            }
            _ => return Err(node.diagnostic("expected names in quotes")),
        };
        for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
            let range = word.split_once(':').and_then(|(first, end)| {
                let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
                let end = end.parse::<usize>().ok().filter(|&end| end <= MAX_VARIABLES)?;
                Some(
                    (first[stem.len()..].parse().unwrap_or(0)..end)
                        .map(move |index| format!("{stem}{index}")),
                )
            });
            names.extend(range.map_or_else(|| vec![word.into()], Iterator::collect));
        }
        if !names.iter().all(|name| syntax::is_name(name)) {
            return Err(node.diagnostic("expected the names of variables"));
        }
    }
    Ok(names)
}

/// The names on the left of `x, y = ...`.
fn unpacked(targets: &[Node<'_>]) -> Option<Vec<String>> {
    match targets {
        [Node { form: Form::Brackets(_, inner), .. }] => inner.iter().map(variable_name).gather(),
        _ => targets.iter().map(variable_name).gather(),
    }
}

impl<'n, 't> Declarations<'n, 't> {
    pub fn define(&mut self, name: &str, value: &'n Node<'t>) {
        self.fields.remove(name);
        self.values.insert(name.into(), value);
    }

    pub fn ring_name(&self) -> Option<&'t str> {
        self.ring.as_ref().map(|(name, _)| *name)
    }

    pub fn declared_ring(&self) -> Option<&Ring> {
        self.ring.as_ref().map(|(_, ring)| ring)
    }

    fn resolved(&self, node: &'n Node<'t>) -> &'n Node<'t> {
        node.name().and_then(|name| self.values.get(name).copied()).unwrap_or(node)
    }

    fn whole(&self, node: &'n Node<'t>) -> Option<BigInt> {
        match self.resolved(node) {
            Node { form: Form::Number(number, _), .. } => number.integer(),
            other => integer(other).map(Into::into),
        }
    }

    /// `None` if it names no coefficients.
    fn field(&self, node: &'n Node<'t>) -> Outcome<Option<Coefficients>> {
        let modulus = |node| self.whole(node).ok_or_else(|| Node::diagnostic(node, "expected an integer"));
        let field = match (node.name(), node.call()) {
            (Some(name), _) if let Some(field) = self.fields.get(name) => Ok(field.clone()),
            (Some("QQ"), _) | (_, Some(("Rationals" | "RationalField", '(', []))) => {
                Ok(Coefficients::rationals())
            }
            (Some("ZZ"), _) | (_, Some(("Integers" | "IntegerRing", '(', []))) => {
                Ok(Coefficients::integers())
            }
            (_, Some(("GF" | "FiniteField" | "GaloisField" | "FF", '(', [size]))) => {
                Coefficients::prime_field(modulus(size)?)
            }
            (_, Some(("Integers" | "IntegerRing" | "Zmod" | "IntegerModRing", '(', [size]))) => {
                Coefficients::integers_modulo(modulus(size)?)
            }
            _ => return Ok(None),
        };
        field.map(Some).at(node.span)
    }

    fn coefficients(&self, node: &'n Node<'t>) -> Outcome<Coefficients> {
        self.field(node)?.ok_or_else(|| {
            node.diagnostic("gbs has no such coefficients")
                .hint("it reads the rationals, the integers and prime fields")
        })
    }

    /// Magma's default order is lex, and Sage's grevlex.
    fn polynomial_ring(
        &self,
        written: Option<&[Node<'t>]>,
        base: &'n Node<'t>,
        arguments: &'n [Node<'t>],
        is_magma: bool,
    ) -> Outcome<Ring> {
        let (mut order, mut count, mut names) =
            (if is_magma { Order::Lex } else { Order::Grevlex }, None, Vec::new());
        for argument in arguments {
            match (argument.option(), self.whole(argument)) {
                (Some(("order", value)), _) => order = order_named(self.resolved(value))?,
                (Some(("names", value)), _) => names = spelt_names(std::slice::from_ref(value))?,
                (Some(_), _) => return Err(argument.diagnostic("gbs has no rings with this option")),
                (_, Some(number)) => {
                    count = Some(usize::try_from(number).unwrap_or(0).min(MAX_VARIABLES + 1))
                }
                _ if is_magma => order = order_named(argument)?,
                _ => names.extend(spelt_names(std::slice::from_ref(argument))?),
            }
        }
        let numbered = |stem: &str, first: usize| {
            (first..first + count.unwrap_or(0)).map(|index| format!("{stem}{index}")).gather()
        };
        let names: Vec<String> = match (written, &names[..]) {
            (Some([Node { form: Form::Brackets('[', stem), .. }]), [])
                if let [Node { form: Form::Name(stem), .. }] = &stem[..] =>
            {
                numbered(stem, 1)
            }
            (Some(written), _) => {
                unpacked(written).ok_or_else(|| Diagnostic::new("expected the names of the variables"))?
            }
            (None, [stem]) if count > Some(1) => numbered(stem, 0),
            (None, _) => names,
        };
        if count.is_some_and(|count| count != names.len()) {
            return Err(Diagnostic::new("the ring has another number of variables than it names"));
        }
        Ok(Ring::new(self.coefficients(base)?, names, order)?)
    }

    /// Tells whether the statement was a declaration.
    pub fn declare(
        &mut self,
        targets: &'n [Vec<Node<'t>>],
        value: &'n Node<'t>,
        is_magma: bool,
    ) -> Outcome<bool> {
        let last = targets.last().map_or(&[][..], Vec::as_slice);
        let (name, written) = match last {
            [target] if let Some((name, '<', variables)) = target.call() => (Some(name), Some(variables)),
            [target] => (target.name(), None),
            _ => (None, None),
        };
        let ring = match (callee(value), value.application(), name) {
            (Some(("symbols" | "Symbol" | "var", arguments)), ..) => {
                let names = spelt_names(
                    &arguments[..arguments
                        .iter()
                        .position(|node| node.option().is_some())
                        .unwrap_or(arguments.len())],
                )?;
                return self.bind_variables(last, names, value).map(|()| true);
            }
            (Some(("gens", [])), ..) if let Some(ring) = self.declared_ring() => {
                return self.bind_variables(last, ring.names().to_vec(), value).map(|()| true);
            }
            (Some(("FunctionField" | "RationalFunctionField", [base, ..])), _, Some(name))
                if let Some(names) = written.and_then(unpacked) =>
            {
                self.fields.insert(name, self.coefficients(base)?.with_parameters(names)?);
                return Ok(true);
            }
            (Some(("PolynomialRing", [base, arguments @ ..])), _, Some(_)) => {
                self.polynomial_ring(written, base, arguments, is_magma)?
            }
            (_, Some((base, '[', names)), Some(_)) if written.is_some() || self.field(base)?.is_some() => {
                self.polynomial_ring(written, base, names, false)?
            }
            (.., Some(name)) if written.is_none() => {
                let Some(field) = self.field(value)? else {
                    // The option of a later call.
                    let is_text = matches!(value.form, Form::Text(_));
                    self.values.extend(is_text.then(|| (name.to_owned(), value)));
                    return Ok(is_text);
                };
                self.idle_field = self.idle_field.or((name != "domain").then_some(value));
                self.fields.insert(name, field);
                return Ok(true);
            }
            _ => return Ok(false),
        };
        match self.ring.replace((name.unwrap_or(""), ring)) {
            Some(_) => Err(value.diagnostic("this is a second ring, and gbs reads one from such a file")),
            None => Ok(true),
        }
    }

    /// The names on the left must be those of the variables, or their common stem.
    fn bind_variables(&mut self, targets: &[Node<'t>], names: Vec<String>, value: &Node<'t>) -> Outcome<()> {
        let from_zero =
            |stem: &str| names.iter().enumerate().all(|(index, name)| *name == format!("{stem}{index}"));
        match unpacked(targets).as_deref() {
            Some([]) => {}
            Some([stem]) if from_zero(stem) => {}
            Some(given) if given == names => {}
            _ => return Err(value.diagnostic("the names on the left are not those of these variables")),
        }
        if let Some(name) = names.iter().find(|name| self.values.contains_key(*name)) {
            return Err(value.diagnostic(format!("{name} becomes a variable here, but it had a value")));
        }
        self.symbols.extend(names.into_iter().filter(|name| !self.symbols.contains(name)).gather::<Vec<_>>());
        Ok(())
    }

    /// Takes note of the arguments that follow the system.
    pub fn ask(&mut self, solver: &str, arguments: &'n [Node<'t>]) -> Outcome<()> {
        let is_lex = is_listed("GroebnerBasis groebner", solver);
        let mut question = Question {
            order: is_lex.then_some(Order::Lex),
            takes_all_names: solver == "GroebnerBasis",
            ..Question::default()
        };
        for written in arguments {
            let (argument, unknown) = (self.resolved(written), || {
                written.diagnostic("gbs does not know what this argument changes")
            });
            let names = match (
                argument.option().map(|(key, value)| (key, self.resolved(value))),
                &argument.form,
                argument.application(),
            ) {
                (Some(("order" | "MonomialOrder", value)), ..) => {
                    question.order = Some(order_named(value)?);
                    continue;
                }
                (Some(("modulus" | "Modulus" | "characteristic", value)), ..) => {
                    let prime = Some(self.whole(value).ok_or_else(unknown)?).filter(|prime| prime.bits() > 0);
                    question.field = prime.map(Coefficients::prime_field).transpose().at(value.span)?;
                    continue;
                }
                (Some(("domain", value)), ..) => {
                    let field = if let Form::Text("QQ" | "ZZ") = value.form {
                        None
                    } else {
                        Some(self.coefficients(value)?)
                    };
                    question.field = field.filter(Coefficients::is_field);
                    continue;
                }
                (Some(("method" | "Method" | "dict" | "solution_dict" | "WorkingPrecision", _)), ..)
                | (_, Form::Name("Reals" | "Complexes"), _) => continue,
                (_, _, Some((order, '(', names))) => {
                    question.order = Some(order_named(order)?);
                    names
                }
                (_, Form::Brackets(_, names), _) => names,
                _ => std::slice::from_ref(argument),
            };
            question.variables.extend(unpacked(names).ok_or_else(unknown)?);
        }
        if self.question.as_ref().is_some_and(|first| first.field != question.field) {
            return Err(Diagnostic::new("this works over another field than the call before it"));
        }
        self.question.get_or_insert(question);
        Ok(())
    }

    /// For a worksheet that declares no ring. Names that a solver is not given as variables are parameters.
    pub fn ring_for(&self, uses: &Uses, origin: Origin, request: &Request<'_>) -> Outcome<Ring> {
        let question = self.question.as_ref();
        let field = question.and_then(|own| own.field.clone()).or_else(|| self.fields.get("domain").cloned());
        if let (None, Some(named)) = (&field, self.idle_field) {
            return Err(named.diagnostic("no ring is declared over these coefficients"));
        }
        if let (None, Some(ring)) = (&field, request.ring) {
            return Ok(ring.clone());
        }
        let mut variables = question.map_or(Vec::new(), |own| own.variables.clone());
        let mut others = uses.variables(origin, &[&variables[..], &self.symbols].concat(), request)?;
        let mut seen: rustc_hash::FxHashSet<String> = variables.iter().cloned().collect();
        others.retain(|name| seen.insert(name.clone()));
        if variables.is_empty() || question.is_some_and(|own| own.takes_all_names) {
            variables.append(&mut others);
        }
        let field = field.unwrap_or_else(Coefficients::rationals);
        let stated = self
            .values
            .get("order")
            .filter(|_| question.is_none())
            .map(|order| order_named(order))
            .transpose()?;
        let order = question.and_then(|own| own.order.clone()).or(stated).unwrap_or(Order::Grevlex);
        Ok(Ring::new(
            if others.is_empty() { field } else { field.with_parameters(others)? },
            variables,
            order,
        )?)
    }

    /// Where nothing lists the variables, those of other definitions are none of this ideal.
    pub fn without_unused_variables(&self, ideal: Ideal, request: &Request<'_>) -> Outcome<Ideal> {
        let ring = ideal.ring();
        let has_list = self.ring.is_some()
            || request.ring.is_some()
            || self.question.as_ref().is_some_and(|own| !own.variables.is_empty());
        let occurs =
            |&(index, _): &(usize, &String)| ideal.generators().iter().any(|f| f.degree_in(index) > Some(0));
        let names: Vec<&String> =
            ring.names().iter().enumerate().filter(occurs).map(|(_, name)| name).gather();
        if has_list || names.is_empty() || names.len() == ring.names().len() {
            return Ok(ideal);
        }
        Ok(ideal.move_to(
            &Ring::new(ring.coefficients().clone(), names, ring.order().clone())?,
            request.context,
        )?)
    }
}

/// The name of a function or a method, as in `f(a)`, `R.f(a)` or `Groebner[f](a)`, and its arguments.
pub fn callee<'n, 't>(node: &'n Node<'t>) -> Option<(&'t str, &'n [Node<'t>])> {
    let (function, _, arguments) = node.application()?;
    let name = match (&function.form, function.application()) {
        (Form::Binary(".", _, method), _) => method.name(),
        (_, Some((_, '[', [member]))) => member.name(),
        _ => function.name(),
    };
    Some((name?, arguments))
}
