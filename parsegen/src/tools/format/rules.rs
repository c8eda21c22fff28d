//! Lays out one rule. A short rule takes one line. Any other has its name on a line of its own,
//! then a line for each alternative with the actions in a column, and then a line with the `;`.
//!
//! An action *hangs* if its `{` ends a line of symbols and its `}` starts a line. Its lines cannot be
//! indented anew, so if they stand further left than the `|` would, the alternatives move left too.

use super::page::{Flow, LAST_ALIGNED_COLUMN, Page, WIDTH};
use super::words::{Gap, Joint, Node, Word, width_on_one_line, words};
use crate::reading::syntax::Kind;

/// The columns of the `|`, of the symbols, and of an action that has a line to itself.
const BAR: usize = 4;
const SYMBOLS: usize = 6;
const ACTION: usize = 8;
/// The least number of spaces before a column of actions.
const GUTTER: usize = 2;

const JOINED: Flow = Flow { margin: BAR, indentation: SYMBOLS, keeps_breaks: false };

pub(super) struct Rule<'a> {
    /// The left side, with its parameters and its label.
    head: Vec<Word<'a>>,
    alternatives: Vec<Alternative<'a>>,
    /// The comments that have lines of their own above the `;`.
    closing_comments: Vec<Word<'a>>,
    /// The comments on the last line, after the end of the rule.
    trailing_comments: Vec<Word<'a>>,
    /// Whether the `;` starts that line.
    ends_apart: bool,
}

#[derive(Default)]
struct Alternative<'a> {
    /// The comments that have lines of their own above it.
    comments: Vec<Word<'a>>,
    has_blank_line_above: bool,
    /// All that comes before the final action.
    symbols: Vec<Word<'a>>,
    /// The final action and all that follows it.
    action: Vec<Word<'a>>,
}

impl<'a> Rule<'a> {
    /// Sorts the words of the rule `node`, which is part of `text`.
    pub fn new(node: Node<'a>, trailing_comments: Vec<Word<'a>>, text: &'a str) -> Self {
        let mut rule = Self {
            head: Vec::new(),
            alternatives: Vec::new(),
            closing_comments: Vec::new(),
            trailing_comments,
            ends_apart: false,
        };
        let (mut comments, mut bar_gap) = (Vec::new(), Gap::Space);
        let mut all = words(node, text).into_iter().peekable();
        for child in node.children() {
            let end = child.range().end;
            let mut own = std::iter::from_fn(|| all.next_if(|it| it.token.range().end <= end));
            match child.kind() {
                kind if kind.is_trivia() => comments.extend(own),
                Kind::Colon | Kind::Bar => {
                    bar_gap = own.next().map_or(Gap::Space, |bar| bar.gap);
                    rule.place_comments(&mut comments);
                }
                Kind::Semicolon => {
                    rule.ends_apart = own.next().is_some_and(|end| end.gap > Gap::Space);
                    rule.place_comments(&mut comments);
                }
                Kind::Alternative => rule.add(child, own.collect(), &mut comments, bar_gap),
                _ => rule.head.extend(comments.drain(..).chain(own)),
            }
        }
        rule
    }

    /// The words that the next comment on the same line belongs to.
    fn last_words(&mut self) -> &mut Vec<Word<'a>> {
        match self.alternatives.last_mut() {
            None => &mut self.head,
            Some(last) if last.action.is_empty() => &mut last.symbols,
            Some(last) => &mut last.action,
        }
    }

    /// Gives the comments that go on with the last line to what stands there. The others wait for
    /// the next alternative or for the `;`.
    fn place_comments(&mut self, comments: &mut Vec<Word<'a>>) {
        let is_empty = self.last_words().is_empty();
        for mut comment in comments.drain(..) {
            // The comment of an empty alternative, such as `/* empty */`, stands in for its symbols.
            if is_empty && self.last_words().is_empty() && comment.kind() == Kind::Comment {
                comment.gap = Gap::Space;
            }
            let is_open = self.last_words().last().is_none_or(|last| !last.ends_line);
            if self.closing_comments.is_empty() && comment.is_trailing_comment() && is_open {
                self.last_words().push(comment);
            } else {
                comment.gap = comment.gap.max(Gap::Break);
                self.closing_comments.push(comment);
            }
        }
    }

    /// Adds the alternative `node`. `comments` are those between its `:` or `|` and its `words`.
    fn add(
        &mut self,
        node: Node<'a>,
        words: Vec<Word<'a>>,
        comments: &mut Vec<Word<'a>>,
        bar_gap: Gap,
    ) {
        let is_term = |it: &Node<'_>| {
            !it.kind().is_trivia() && !matches!(it.kind(), Kind::Modifier | Kind::Label)
        };
        let last = node.children().rfind(is_term).filter(|last| last.kind() == Kind::Action);
        let action_start = last.map_or(usize::MAX, |action| action.range().start);
        let (own_symbols, action): (Vec<_>, Vec<_>) =
            words.into_iter().partition(|word| word.token.range().start < action_start);

        // The `:` or `|` moves down to the first symbol, past the comments that end their lines.
        let passed =
            comments.iter().rposition(|it| it.ends_line).filter(|_| !own_symbols.is_empty());
        let mut symbols = comments.split_off(passed.map_or(0, |last| last + 1));
        if self.last_words().is_empty() {
            self.closing_comments.append(comments);
        }
        self.place_comments(comments);
        symbols.extend(own_symbols);

        let first = symbols.first_mut().filter(|first| first.kind() != Kind::LineMarker);
        let first_gap = first.map(|first| std::mem::replace(&mut first.gap, Gap::Space));
        let comments = std::mem::take(&mut self.closing_comments);
        let has_blank_line_above = first_gap.max(Some(bar_gap)) == Some(Gap::BlankLine)
            && !(self.alternatives.is_empty() && comments.is_empty());
        self.alternatives.push(Alternative { comments, has_blank_line_above, symbols, action });
    }

    /// Whether it has one alternative, whose action has lines of its own and a `}` in the margin.
    pub fn has_hanging_action(&self) -> bool {
        let [Alternative { action, .. }] = &self.alternatives[..] else { return false };
        matches!(&action[..], [block] if block.closing_indentation() == Some(""))
    }

    /// Whether it is written on the line of its name, if that has `taken` columns in use. It is if
    /// it fits, and has either one alternative or only alternatives of one symbol each. Of a hanging
    /// action, only the `{` has to fit.
    pub fn is_short(&self, taken: usize) -> bool {
        let is_one_symbol = |it: &Alternative<'_>| {
            it.action.is_empty() && matches!(&it.symbols[..], [only] if !only.is_comment())
        };
        let has_comment_lines = !self.closing_comments.is_empty()
            || self.alternatives.iter().any(|it| !it.comments.is_empty());
        if has_comment_lines
            || self.alternatives.len() > 1 && !self.alternatives.iter().all(is_one_symbol)
        {
            return false;
        }
        let actions =
            self.alternatives.iter().map(|it| &it.action).filter(|_| !self.has_hanging_action());
        let parts =
            self.alternatives.iter().map(|it| &it.symbols).chain(actions).chain([&self.head]);
        let widths = parts.filter(|words| !words.is_empty()).map(|words| {
            Some(1 + width_on_one_line(words).filter(|_| words.iter().all(|it| !it.ends_line))?)
        });
        let punctuation = 2 * self.alternatives.len();
        widths.sum::<Option<usize>>().is_some_and(|width| taken + width + punctuation <= WIDTH)
    }

    pub fn write_short(self, page: &mut Page) {
        page.flow(&self.head, JOINED);
        for (index, alternative) in self.alternatives.iter().enumerate() {
            page.punctuation(if index == 0 { ":" } else { " |" });
            page.flow(&alternative.symbols, JOINED);
            page.flow(&alternative.action, Flow { margin: 0, ..JOINED });
        }
        page.punctuation(" ;");
        page.flow(&self.trailing_comments, JOINED);
    }

    pub fn write_long(mut self, page: &mut Page) {
        let mut trailing_comments = std::mem::take(&mut self.trailing_comments);
        if !self.ends_apart {
            self.place_comments(&mut trailing_comments);
        }
        let bar = self.bar_column();
        let at_bar = Flow { margin: bar, indentation: bar, keeps_breaks: false };
        page.flow(&self.head, at_bar);
        let column = self.action_column() + bar - BAR;
        for (index, alternative) in self.alternatives.iter().enumerate() {
            page.flow(&alternative.comments, Flow { keeps_breaks: true, ..at_bar });
            let line = page.new_line(bar);
            if alternative.has_blank_line_above {
                page.blank_line_above(line);
            }
            page.punctuation(if index == 0 { ":" } else { "|" });
            alternative.write(bar, column, page);
        }
        page.flow(&self.closing_comments, Flow { keeps_breaks: true, ..at_bar });
        page.new_line(bar);
        page.punctuation(";");
        page.flow(&trailing_comments, at_bar);
    }

    /// The column of the `|`, which is not to the right of the `}` of any hanging action.
    fn bar_column(&self) -> usize {
        let actions = self.alternatives.iter().filter_map(|it| it.action.first());
        let closers =
            actions.filter(|it| it.gap == Gap::Space).filter_map(Word::closing_indentation);
        closers.filter(|blanks| !blanks.contains('\t')).map(str::len).fold(BAR, usize::min)
    }

    /// The leftmost of the columns at which the most actions fit beside their symbols.
    fn action_column(&self) -> usize {
        let widths: Vec<_> = self.alternatives.iter().filter_map(Alternative::widths).collect();
        let fitting = |&column: &usize| {
            let fits = |(end, action): &&(usize, usize)| {
                end + GUTTER <= column && column + action <= WIDTH
            };
            widths.iter().filter(fits).count()
        };
        (ACTION..=LAST_ALIGNED_COLUMN).rev().max_by_key(fitting).unwrap_or(ACTION)
    }
}

impl Alternative<'_> {
    /// The column at which its symbols end, if they fit on one line.
    fn end_of_symbols(&self) -> Option<usize> {
        Some(SYMBOLS + width_on_one_line(&self.symbols)?).filter(|&end| end <= WIDTH)
    }

    /// That column and the width of its action, if the two could share a line.
    fn widths(&self) -> Option<(usize, usize)> {
        let is_open = self.symbols.last().is_none_or(|last| !last.ends_line);
        let action = self.action_width().filter(|_| is_open)?;
        Some((self.end_of_symbols()?, action))
    }

    /// The width of its action, if it has one and that takes one line.
    fn action_width(&self) -> Option<usize> {
        let line = self.action.split_inclusive(|word| word.ends_line).next()?;
        width_on_one_line(line)
    }

    /// Writes what follows a `|` in the column `bar`. An action of one line goes in `column`.
    fn write(&self, bar: usize, column: usize, page: &mut Page) {
        let [symbols, action] = [SYMBOLS, ACTION].map(|usual| usual + bar - BAR);
        let keeps_breaks = self.end_of_symbols().is_none();
        let flow = Flow { margin: bar, indentation: symbols, keeps_breaks };
        // The symbols after a long mid-rule action would be overlooked behind its `}`.
        let stays = |a: &Word<'_>, b: &Word<'_>| {
            !a.spans_lines() || a.is_comment() || b.is_comment() || b.joint == Joint::Tight
        };
        for (index, words) in self.symbols.chunk_by(stays).enumerate() {
            if index > 0 {
                page.new_line_for(&words[0], symbols);
            }
            page.flow(words, flow);
        }
        if let Some(width) = self.action_width() {
            let fits_at = |column: usize| page.is_open() && column + width <= WIDTH;
            let nearest = page.width() + GUTTER;
            match [column.max(nearest), nearest].into_iter().find(|&it| fits_at(it)) {
                Some(column) => page.pad_to(column - 1),
                None if self.symbols.is_empty() => {}
                None => _ = page.new_line(action),
            }
        }
        page.flow(&self.action, Flow { margin: bar, indentation: action, keeps_breaks: false });
    }
}
