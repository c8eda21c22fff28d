//! The checks that the grammar leaves to its actions: what can be a target, and the order of
//! parameters and arguments. They refuse what `ast.parse` refuses.

use shiftwork_runtime::Error;

use crate::tree::{Argument, ArgumentKind, Expr, ExprKind, Parameter, ParameterKind};

/// An error for each part of `target` that cannot be assigned to, as in `a, f() = pair`.
pub fn assigned(target: Expr) -> Vec<Error> {
    // Nearly all targets are single, and for those this allocates nothing.
    if is_single(target) {
        return Vec::new();
    }
    targets(&[target], true, "only names, attributes and subscripts can be assigned to")
}

/// An error for each part of `list` that cannot follow `del`.
pub fn deleted(list: &[Expr]) -> Vec<Error> {
    targets(list, false, "only names, attributes and subscripts can be deleted")
}

/// Checks the target of `+=` or of an annotation, which cannot be a tuple or a list.
pub fn single(target: Expr) -> Result<(), Error> {
    match is_single(target) {
        true => Ok(()),
        false => Err(target.span.error("this must be one name, attribute or subscript")),
    }
}

fn is_single(target: Expr) -> bool {
    use ExprKind::{Attribute, MissingExpr, Name, Subscript};
    matches!(target.kind, Name(_) | Attribute(..) | Subscript(..) | MissingExpr)
}

fn targets(list: &[Expr], allows_star: bool, message: &'static str) -> Vec<Error> {
    let mut errors = Vec::new();
    let mut pending = Vec::from_iter(list.iter().rev().copied());
    while let Some(target) = pending.pop() {
        match target.kind {
            ExprKind::Tuple(items) | ExprKind::List(items) => pending.extend(items.iter().rev()),
            ExprKind::Starred(inner) if allows_star => pending.push(inner),
            _ if is_single(target) => {}
            _ => errors.push(target.span.error(message)),
        }
    }
    errors
}

/// Checks that arguments come in the order of `f(a, *b, c=1, *d, **e, f=2)`.
pub fn arguments(arguments: &[Argument]) -> Result<(), Error> {
    let (mut after_keyword, mut after_unpacking) = (false, false);
    for argument in arguments {
        match argument.kind {
            ArgumentKind::Positional(_) if after_keyword || after_unpacking => {
                return Err(argument.span.error("positional arguments must come before keywords"));
            }
            ArgumentKind::Rest(_) if after_unpacking => {
                return Err(argument.span.error("a * argument must come before any ** argument"));
            }
            ArgumentKind::Positional(_) | ArgumentKind::Rest(_) => {}
            ArgumentKind::Keyword(..) => after_keyword = true,
            ArgumentKind::Keywords(_) => after_unpacking = true,
        }
    }
    Ok(())
}

/// Checks that parameters come in the order of `def f(a, /, b=1, *c, d, **e)`.
pub fn parameters(parameters: &[Parameter]) -> Result<(), Error> {
    use ParameterKind::{Keywords, Named, Rest, Slash, Star};
    let (mut after_default, mut after_slash, mut after_star) = (false, false, false);
    for (index, parameter) in parameters.iter().enumerate() {
        let next = parameters.get(index + 1).map(|next| next.kind);
        let fault = match parameter.kind {
            Named(_, Some(annotation), _) | Keywords(_, Some(annotation))
                if matches!(annotation.kind, ExprKind::Starred(_)) =>
            {
                "only a * parameter may have a starred annotation"
            }
            Named(_, _, None) if after_default && !after_star => {
                "this parameter needs a default, since one before it has one"
            }
            Slash if index == 0 => "a parameter must come before /",
            Slash if after_slash || after_star => "/ may stand only once, and before any *",
            Star | Rest(..) if after_star => "* may stand only once",
            Star if !matches!(next, Some(Named(..))) => "a named parameter must follow a bare *",
            Keywords(..) if next.is_some() => "a ** parameter must be the last",
            kind => {
                after_default |= matches!(kind, Named(_, _, Some(_)));
                after_slash |= matches!(kind, Slash);
                after_star |= matches!(kind, Star | Rest(..));
                continue;
            }
        };
        return Err(parameter.span.error(fault));
    }
    Ok(())
}
