//! Declaring rings, and making them current.

use super::arguments::{Arguments, Given};
use super::{Flow, Frame, Interpreter, suggest};
use crate::algebra::{Coefficients, Degrees, MAX_VARIABLES, Number, Order, Ring};
use crate::lang::values::Value;
use crate::lang::values::scope::{Binding, Scope};
use crate::runtime::{Context, Gather};
use crate::syntax::ast::{Argument, Expr, ExprKind, Name, Operator};
use crate::syntax::{Diagnostic, Locate, Outcome};
use std::sync::Arc;

const EXAMPLE: &str = "variables are written x, y, z or x0..x5 or x[1..n]";

const COEFFICIENTS: &str = "coefficients, such as QQ or GF(7)";

/// The names that a declaration brings.
#[derive(Default)]
struct Declared {
    variables: Vec<String>,
    families: Vec<Arc<str>>,
}

impl Declared {
    fn extend(&mut self, names: impl Iterator<Item = String>) -> Outcome<()> {
        self.variables.extend(names.take(MAX_VARIABLES + 1));
        if self.variables.len() > MAX_VARIABLES {
            return Err(Diagnostic::new(format!("a ring may have at most {MAX_VARIABLES} variables")));
        }
        Ok(())
    }
}

/// `x[3]` is `x3`, and `x[1, 2]` is `x1_2`.
fn indexed_name(family: &str, indices: &[Value]) -> Outcome<String> {
    let indices = indices.iter().map(|index| Ok(index.to_bounded(0, i64::MAX)?.to_string()));
    Ok(format!("{family}{}", indices.gather::<Outcome<Vec<_>>>()?.join("_")))
}

/// The names from `x0` to `x5`, or from `a` to `d`.
fn name_range(first: &str, last: &str) -> Option<Box<dyn Iterator<Item = String>>> {
    let numbered = |name: &str| {
        let (stem, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        Some((stem.to_owned(), digits.parse::<u64>().ok()?, digits.len()))
    };
    if let (Some((stem, from, width)), Some((same, to, _))) = (numbered(first), numbered(last)) {
        let valid = stem == same && from <= to && format!("{stem}{to:0width$}") == last;
        return valid.then(|| Box::new((from..=to).map(move |index| format!("{stem}{index:0width$}"))) as _);
    }
    let (from, to) = (first.parse::<char>().ok()?, last.parse::<char>().ok()?);
    let valid = from <= to && (from..=to).all(|letter| crate::syntax::is_name(&letter.to_string()));
    valid.then(|| Box::new((from..=to).map(String::from)) as _)
}

impl Interpreter {
    /// Makes a ring current.
    fn enter(&self, ring: &Ring, declared: &Declared, scope: &Scope) -> Outcome<()> {
        let values = [ring.variables(&self.context)?, ring.parameters(&self.context)?].concat();
        for (name, variable) in ring.names().iter().chain(ring.coefficients().symbols()).zip(values) {
            // A parameter hides a variable that the function's own text does not name.
            if !declared.variables.is_empty() || !scope.has_parameter(name) {
                scope.bind(name.as_str(), Binding::Variable(variable.into()));
            }
        }
        scope.ring.replace(Some(ring.clone()));
        declared
            .families
            .iter()
            .filter(|family| ring.position(family).is_none())
            .for_each(|family| scope.bind(&**family, Binding::Family));
        Ok(())
    }

    pub(super) fn use_ring(&mut self, expr: &Expr, frame: &Frame) -> Flow<()> {
        let mut declared = Declared::default();
        let value = self.ring_expression(expr, &mut declared, frame)?;
        Ok(self.enter(value.to_ring().at(expr.span)?, &declared, frame.scope.owner())?)
    }

    pub(super) fn declare_ring(
        &mut self,
        name: &Name,
        definition: &Expr,
        order: Option<&Expr>,
        degrees: Option<&Expr>,
        frame: &Frame,
    ) -> Flow<()> {
        let mut declared = Declared::default();
        let mut ring = match self.ring_expression(definition, &mut declared, frame)? {
            Value::Ring(ring) => ring,
            other => {
                return Err(other
                    .expected("a ring")
                    .at(definition.span)
                    .hint("a ring is declared as ring R = QQ[x, y]")
                    .into());
            }
        };
        if let Some(order) = order {
            let head = if let ExprKind::Call(callee, _) = &order.kind { callee } else { order };
            if let ExprKind::Name(word) = &head.kind
                && frame.scope.binding(word).is_none()
                && frame.scope.callable(word).is_none()
                && let Some(help) = suggest::foreign(&word.text)
            {
                return Err(Diagnostic::new(format!("there is no order `{}`", word.text))
                    .at(word.span)
                    .hint(help)
                    .into());
            }
            let (wanted, is_quotient) = (self.evaluate(order, frame)?, !ring.relations().is_empty());
            let reorder = move |[wanted]: [&Value; 1], context: &Context| {
                Ok(ring.with_order(wanted.to_order()?, context)?)
            };
            ring = self.worker.apply([&wanted], |_| is_quotient, &self.context, reorder).at(order.span)?;
        }
        if let Some(degrees) = degrees {
            let listed = self.evaluate(degrees, frame)?.to_degrees().at(degrees.span)?;
            let graded =
                Degrees::new(listed, ring.names().len()).and_then(|own| ring.with_degrees(&Arc::new(own)));
            ring = graded.at(degrees.span)?;
        }
        if ring.binds(&name.text) || declared.families.contains(&name.text) {
            return Err(Diagnostic::new(format!(
                "`{}` cannot name both the ring and its variables",
                name.text
            ))
            .at(name.span)
            .into());
        }
        self.enter(&ring, &declared, frame.scope.owner())?;
        frame.scope.home_of(name).bind(name, Binding::Value(ring.into()));
        Ok(())
    }

    /// As any expression, but that in `K[...]` the brackets declare variables.
    fn ring_expression(&mut self, expr: &Expr, declared: &mut Declared, frame: &Frame) -> Flow<Value> {
        match &expr.kind {
            ExprKind::Group(inner) => self.ring_expression(inner, declared, frame),
            ExprKind::Index(base, variables) if self.declares_variables(base, frame) => {
                let value = match self.ring_expression(base, &mut Declared::default(), frame)? {
                    Value::Ring(ring) => {
                        let field = move |_: [&Value; 0], context: &Context| {
                            Ok(Coefficients::quotient_field(&ring, context)?)
                        };
                        self.worker.apply([], |_| true, &self.context, field).at(base.span)?.into()
                    }
                    other => other,
                };
                match value {
                    Value::Coefficients(_) => self
                        .polynomial_ring(value, variables, declared, frame)
                        .map_err(|jump| jump.at(expr.span)),
                    Value::List(_) | Value::Dict(_) => self.index_into(value, variables, frame),
                    other => Err(other.expected(COEFFICIENTS).at(base.span).into()),
                }
            }
            // `localize(QQ[x, y], [1, 0])`, whose point may use the symbols of that ring.
            ExprKind::Call(callee, arguments)
                if let (ExprKind::Name(name), [Argument { name: None, value: first }, rest @ ..]) =
                    (&callee.kind, &arguments[..])
                    && &*name.text == "localize"
                    && frame.scope.callable(name).is_none()
                    && let Some(function) = self.given_function(name)? =>
            {
                let value = self.ring_expression(first, declared, frame)?;
                let scope = Scope::inside(frame.scope);
                if let Value::Ring(ring) = &value {
                    self.enter(ring, declared, &scope)?;
                }
                let mut given: Arguments<'_> =
                    [Given { name: None, value, span: first.span }].into_iter().collect();
                for Argument { name, value } in rest {
                    let own = self.evaluate(value, &Frame::new(&scope, frame.source))?;
                    given.push(Given { name: name.as_ref(), value: own, span: value.span });
                }
                Ok(self.apply(&function, given, expr.span, frame).at(expr.span)?)
            }
            ExprKind::Product(operands)
                if operands[1..].iter().all(|(operator, _)| *operator == Operator::Divide) =>
            {
                let mut value = self.ring_expression(&operands[0].1, declared, frame)?;
                for (_, divisor) in &operands[1..] {
                    // The ideal is written in the variables of the ring before it, current or not.
                    let scope = Scope::inside(frame.scope);
                    let inner = Frame::new(&scope, frame.source);
                    // Macaulay2's `ZZ/101[x]`.
                    if let (Value::Coefficients(_), ExprKind::Index(modulus, variables)) =
                        (&value, &divisor.kind)
                    {
                        let modulus = self.evaluate(modulus, frame)?;
                        let residues = self.binary(Operator::Divide, &value, &modulus).at(divisor.span)?;
                        value = self
                            .polynomial_ring(residues, variables, declared, frame)
                            .map_err(|jump| jump.at(divisor.span))?;
                        continue;
                    }
                    if let Value::Ring(ring) = &value {
                        self.enter(ring, declared, &scope)?;
                    }
                    let ideal = self.evaluate(divisor, &inner)?;
                    value = self.binary(Operator::Divide, &value, &ideal).at(divisor.span)?;
                }
                Ok(value)
            }
            _ => self.evaluate(expr, frame),
        }
    }

    fn polynomial_ring(
        &mut self,
        over: Value,
        variables: &[Expr],
        declared: &mut Declared,
        frame: &Frame,
    ) -> Flow<Value> {
        let Value::Coefficients(coefficients) = over else { return Err(over.expected(COEFFICIENTS).into()) };
        variables
            .iter()
            .try_for_each(|item| self.declare(item, declared, frame).map_err(|jump| jump.at(item.span)))?;
        Ok(Ring::new((*coefficients).clone(), declared.variables.clone(), Order::Grevlex)?.into())
    }

    /// `K(a, b)`, whose arguments declare parameters as brackets declare variables.
    pub(super) fn with_parameters(
        &mut self,
        field: &Coefficients,
        arguments: &[Argument],
        frame: &Frame,
    ) -> Flow<Value> {
        let mut declared = Declared::default();
        for Argument { name, value } in arguments {
            if let Some(name) = name {
                return Err(Diagnostic::new("expected the name of a parameter").at(name.span).into());
            }
            self.declare(value, &mut declared, frame).map_err(|jump| jump.at(value.span))?;
        }
        if declared.variables.is_empty() {
            return Err(Diagnostic::new("a parameter is missing between the brackets").into());
        }
        if let [unit] = &declared.variables[..]
            && matches!(unit.as_str(), "i" | "I")
            && field.is_rationals()
        {
            self.environment.warn_once(frame.source, arguments[0].value.span, || {
                let diagnostic =
                    Diagnostic::new(format!("this makes {unit} a parameter, whose square is not -1"));
                Some(diagnostic.hint(format!(
                    "for the imaginary unit: ring K = QQ[{unit}] / <{unit}^2 + 1>; ring R = K[x, y]"
                )))
            });
        }
        Ok(field.with_parameters(declared.variables)?.into())
    }

    /// False for `x[1]`, a variable that has no base to evaluate.
    fn declares_variables(&self, base: &Expr, frame: &Frame) -> bool {
        !matches!(&base.kind, ExprKind::Name(name) if matches!(frame.scope.binding(name), Some(Binding::Family)))
    }

    fn declare(&mut self, item: &Expr, declared: &mut Declared, frame: &Frame) -> Flow<()> {
        let malformed = || Diagnostic::new("expected the name of a variable").hint(EXAMPLE);
        match &item.kind {
            ExprKind::Name(name) => declared.extend([name.text.to_string()].into_iter())?,
            ExprKind::Range(first, last) => {
                let (ExprKind::Name(first), ExprKind::Name(last)) = (&first.kind, &last.kind) else {
                    return Err(malformed().into());
                };
                let names = name_range(&first.text, &last.text);
                declared.extend(
                    names.ok_or_else(|| Diagnostic::new("these two names span no range").hint(EXAMPLE))?,
                )?;
            }
            ExprKind::Index(family, ranges) if !ranges.is_empty() => {
                let ExprKind::Name(family) = &family.kind else { return Err(malformed().into()) };
                let mut tuples = vec![Vec::new()];
                for range in ranges {
                    let values: Vec<Value> = match &range.kind {
                        ExprKind::Range(first, last) => {
                            let (start, length) = self.range(first, last, frame)?;
                            (0..length.min(MAX_VARIABLES + 1))
                                .map(|step| start.add(&Number::Small(step as i64)).into())
                                .gather()
                        }
                        _ => match self.evaluate(range, frame)? {
                            Value::List(values) => values.to_vec(),
                            single => vec![single],
                        },
                    };
                    let longer = tuples.iter().flat_map(|tuple| {
                        values.iter().map(|value| [&tuple[..], std::slice::from_ref(value)].concat())
                    });
                    tuples = longer.take(MAX_VARIABLES + 1).gather();
                }
                let names = tuples
                    .iter()
                    .map(|tuple| indexed_name(&family.text, tuple))
                    .gather::<Outcome<Vec<_>>>()?;
                declared.extend(names.into_iter())?;
                declared.families.push(Arc::clone(&family.text));
            }
            ExprKind::Call(callee, arguments)
                if let ("sqrt", [radicand]) = (&frame.source.text[callee.span.range()], &arguments[..]) =>
            {
                let radicand = &frame.source.text[radicand.value.span.range()];
                let hint =
                    format!("a root is adjoined as ring K = QQ[r] / <r^2 = {radicand}>; ring R = K[x, y]");
                return Err(malformed().hint(hint).into());
            }
            _ => return Err(malformed().into()),
        }
        Ok(())
    }

    /// The variable `x[i]`, if `x` names a family of variables.
    pub(super) fn family_member(
        &self,
        family: &Name,
        indices: &[Value],
        scope: &Scope,
    ) -> Outcome<Option<Value>> {
        let binding = scope.binding(family);
        if let [Value::List(several)] = indices {
            let members =
                several.iter().map(|index| self.family_member(family, std::slice::from_ref(index), scope));
            return Ok(members.collect::<Outcome<Option<Vec<_>>>>()?.map(Value::from));
        }
        let declared = matches!(binding, Some(Binding::Family));
        let name = match indexed_name(&family.text, indices) {
            Err(_) if !declared => return Ok(None),
            name => name?,
        };
        // Through the ring, since a parameter or an older ring may hold the name `x1` itself.
        let underscored = format!("{}_{}", family.text, &name[family.text.len()..]);
        let ring = scope.current_ring();
        let in_ring = |ring: &Ring| ring.position(&name).or_else(|| ring.position(&underscored));
        if let Some((ring, index)) = ring.as_ref().and_then(|ring| Some((ring, in_ring(ring)?))) {
            return Ok(Some(ring.variable(index, &self.context)?.into()));
        }
        let same_family = |ring: &Ring| {
            ring.names().iter().any(|other| {
                other
                    .strip_prefix(&*family.text)
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
            })
        };
        match scope.binding(name.as_str()) {
            Some(Binding::Variable(older)) if !ring.as_ref().is_some_and(same_family) => Ok(Some(older)),
            _ if declared || ring.as_ref().is_some_and(same_family) => {
                Err(Diagnostic::new(format!("the ring has no variable {name}")))
            }
            _ => Ok(None),
        }
    }
}
