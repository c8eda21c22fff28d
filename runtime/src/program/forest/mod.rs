//! Watches a GLR parse for a `main` or for `parsegen run`. It counts the trees of the input, and
//! for `--format dot` it keeps the forest.
//!
//! The parser shows one forest for each stretch over which it was split and may be ambiguous. The
//! choices in different stretches are independent, so their numbers of trees multiply.

mod number;
mod picture;

use alloc::boxed::Box;
use alloc::string::{String, ToString};

use number::{Natural, Product};
use picture::Painter;

use super::parts::{GlrProgram, Observed, Observer, Program};
use crate::Span;
use crate::parse::glr::glr;
use crate::parse::glr_actions::GlrActions;
use crate::parse::graph::forest::Forest;
use crate::parse::graph::survey::Survey;
use crate::parse::tables::Step;

impl Program<'_> {
    /// Adds what a program needs if its tables are those of a GLR parser.
    #[inline]
    pub fn with_glr(self) -> Self {
        let observer = |draws: bool| -> Box<dyn Observer> {
            let trees = Some(Product::of(Natural::one()));
            Box::new(Counter { trees, painter: draws.then(Painter::default) })
        };
        Self { glr: self.lr_tables.glr.map(|_| GlrProgram { engine: glr, observer }), ..self }
    }
}

struct Counter {
    /// The number of trees so far, unless it is infinite.
    trees: Option<Product>,
    painter: Option<Painter>,
}

impl GlrActions for Counter {
    #[inline]
    fn observe(&mut self, forest: Forest<'_>, survey: &Survey, roots: &[u32], moves: usize) {
        if survey.cycle.is_some() {
            self.trees = None;
        } else if let Some(trees) = &mut self.trees {
            trees.multiply(&count(forest, survey, roots));
        }
        if let Some(painter) = &mut self.painter {
            painter.add_forest(forest, survey, roots, moves);
        }
    }
}

impl Observer for Counter {
    #[inline]
    fn shift(&mut self, token: u32, span: Span) {
        self.painter.iter_mut().for_each(|painter| painter.shift(token, span));
    }

    #[inline]
    fn reduce(&mut self, step: &Step) {
        self.painter.iter_mut().for_each(|painter| painter.reduce(step));
    }

    #[inline]
    fn finish(self: Box<Self>, is_sentence: bool) -> Observed {
        let parses: String = match self.trees {
            _ if !is_sentence => "0".into(),
            Some(mut trees) => trees.value().to_string(),
            None => "infinite".into(),
        };
        let painter = self.painter.filter(|_| is_sentence && parses != "1");
        Observed { picture: painter.map(|painter| painter.picture), parses }
    }
}

/// The number of trees in a forest that has no cycle.
#[inline]
fn count(forest: Forest<'_>, survey: &Survey, roots: &[u32]) -> Natural {
    let parts = |part| forest.readings_of(part).map(|reading| forest.parts_of(reading));
    // A long forest has long numbers, so each is dropped after its last use.
    let mut uses = alloc::vec![0u32; forest.part_count()];
    survey.order.iter().flat_map(|&it| parts(it)).flatten().flatten().for_each(|it| uses[it] += 1);
    let roots = roots.iter().filter_map(|&edge| forest.part_of(edge));
    roots.clone().for_each(|root| uses[root] += 1);

    let (mut trees, one) = (alloc::vec![Product::default(); forest.part_count()], Natural::one());
    for &part in &survey.order {
        let has_one_reading = parts(part).nth(1).is_none();
        let (mut taken, mut sum) = (None, Natural::default());
        for pair in parts(part) {
            pair.into_iter().flatten().for_each(|used| uses[used] -= 1);
            let length = |part: Option<usize>| part.map(|part| trees[part].length());
            let [first, rest] = pair;
            let [longer, other] = if length(first) < length(rest) { [rest, first] } else { pair };
            match longer.filter(|&it| has_one_reading && uses[it] == 0 && other != longer) {
                // A list takes over the number of the list before it, which is then never copied.
                Some(longer) => {
                    let product = taken.insert(core::mem::take(&mut trees[longer]));
                    other.into_iter().for_each(|other| product.multiply(trees[other].value()));
                }
                None => {
                    pair.into_iter().flatten().for_each(|used| _ = trees[used].value());
                    let [first, rest] =
                        pair.map(|it| it.map_or(&one, |it| trees[it].known_value()));
                    sum.add_product(first, rest);
                }
            }
            for used in pair.into_iter().flatten().filter(|&used| uses[used] == 0) {
                trees[used] = Product::default();
            }
        }
        trees[part] = taken.unwrap_or_else(|| Product::of(sum));
    }
    roots.fold(one, |product, root| product.times(trees[root].value()))
}
