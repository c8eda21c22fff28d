//! Recursive descent with one token of lookahead, and precedence climbing for expressions.

use bench_work::Contestant;

pub const ALL: &[Contestant] = &[
    Contestant::new("descent", "json.y", json::run),
    Contestant::new("descent", "calc.y", calc::run),
    Contestant::new("descent", "script.y", script::run),
];

/// Declares a language's `Token`, its `Parser`, and `run`, which calls `Parser::start`.
macro_rules! parser {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".tokens.rs"));

        struct Parser<'a> {
            lexer: logos::Lexer<'a, Token>,
            next: Token,
        }

        impl<'a> Parser<'a> {
            /// Moves on, and returns the text of the token that was next.
            #[inline]
            fn advance(&mut self) -> &'a str {
                let text = self.lexer.slice();
                self.next = self.lexer.next().map_or(END, |token| token.unwrap_or(UNMATCHED));
                text
            }

            #[inline]
            fn take(&mut self, token: Token) -> Option<&'a str> {
                (self.next == token).then(|| self.advance())
            }
        }

        #[inline(never)]
        pub fn run(input: &str) -> u64 {
            let mut parser = Parser { lexer: logos::Lexer::new(input), next: END };
            parser.advance();
            parser.start().filter(|_| parser.next == END).unwrap_or(bench_work::REJECTED)
        }
    };
}

mod json {
    use Token::*;
    use bench_work::{length, mix};

    parser!("json");

    impl Parser<'_> {
        fn start(&mut self) -> Option<u64> {
            let token = self.next;
            let text = self.advance();
            match token {
                LEFT_BRACE => self.items(RIGHT_BRACE, 1, Self::member),
                LEFT_BRACKET => self.items(RIGHT_BRACKET, 2, Self::start),
                TRUE => Some(3),
                FALSE => Some(4),
                NIL => Some(5),
                NUMBER | STRING => Some(length(text)),
                _ => None,
            }
        }

        #[inline]
        fn member(&mut self) -> Option<u64> {
            let key = self.take(STRING)?;
            self.take(COLON)?;
            Some(mix(length(key), self.start()?))
        }

        #[inline]
        fn items(
            &mut self,
            closer: Token,
            tag: u64,
            item: impl Fn(&mut Self) -> Option<u64>,
        ) -> Option<u64> {
            if self.take(closer).is_some() {
                return Some(tag);
            }
            let mut sum = item(self)?;
            while self.take(COMMA).is_some() {
                sum = mix(sum, item(self)?);
            }
            self.take(closer).map(|_| mix(sum, tag))
        }
    }
}

mod calc {
    use Token::*;
    use bench_work::{calc::*, mix, number};

    parser!("calc");

    impl Parser<'_> {
        fn start(&mut self) -> Option<u64> {
            let mut sum = 0;
            while self.next != END {
                sum = mix(sum, self.sum()?);
                self.take(SEMICOLON)?;
            }
            Some(sum)
        }

        fn sum(&mut self) -> Option<u64> {
            let mut value = self.product()?;
            while let operator @ (PLUS | MINUS) = self.next {
                self.advance();
                let right = self.product()?;
                value = if operator == PLUS { add(value, right) } else { subtract(value, right) };
            }
            Some(value)
        }

        fn product(&mut self) -> Option<u64> {
            let mut value = self.operand()?;
            while let operator @ (STAR | SLASH) = self.next {
                self.advance();
                let right = self.operand()?;
                value =
                    if operator == STAR { multiply(value, right) } else { divide(value, right) };
            }
            Some(value)
        }

        fn operand(&mut self) -> Option<u64> {
            let token = self.next;
            let text = self.advance();
            match token {
                NUMBER => Some(number(text)),
                MINUS => Some(subtract(0, self.operand()?)),
                LEFT_PAREN => self.sum().filter(|_| self.take(RIGHT_PAREN).is_some()),
                _ => None,
            }
        }
    }
}

mod script {
    use Token::*;
    use bench_work::script::*;

    parser!("script");

    impl Parser<'_> {
        fn start(&mut self) -> Option<u64> {
            self.statements(END).map(checksum)
        }

        fn statements(&mut self, closer: Token) -> Option<Node> {
            let mut statements = list();
            while self.take(closer).is_none() {
                statements = push(statements, self.statement()?);
            }
            Some(statements)
        }

        fn block(&mut self) -> Option<Node> {
            self.take(LEFT_BRACE)?;
            self.statements(RIGHT_BRACE)
        }

        fn statement(&mut self) -> Option<Node> {
            let statement = if self.take(LET).is_some() {
                let name = self.take(NAME)?;
                self.take(EQUALS)?;
                definition(name, self.expr(0)?)
            } else if self.take(IF).is_some() {
                let (test, yes) = (self.expr(0)?, self.block()?);
                let no = if self.take(ELSE).is_some() { self.block()? } else { list() };
                return Some(choice(test, yes, no));
            } else if self.take(WHILE).is_some() {
                return Some(repetition(self.expr(0)?, self.block()?));
            } else if self.take(RETURN).is_some() {
                result(self.expr(0)?)
            } else {
                self.expr(0)?
            };
            self.take(SEMICOLON).map(|_| statement)
        }

        /// An expression whose operators all bind tighter than `above`.
        fn expr(&mut self, above: u8) -> Option<Node> {
            let mut left = self.operand()?;
            loop {
                let (operator, level) = match self.next {
                    LESS => (1, 1),
                    GREATER => (2, 1),
                    PLUS => (3, 2),
                    MINUS => (4, 2),
                    STAR => (5, 3),
                    SLASH => (6, 3),
                    _ => (0, 0),
                };
                if level <= above {
                    return Some(left);
                }
                self.advance();
                left = binary(operator, left, self.expr(level)?);
            }
        }

        fn operand(&mut self) -> Option<Node> {
            let token = self.next;
            let text = self.advance();
            match token {
                NUMBER => Some(constant(text)),
                NAME if self.take(LEFT_PAREN).is_some() => Some(call(text, self.arguments()?)),
                NAME => Some(variable(text)),
                MINUS => Some(negation(self.operand()?)),
                LEFT_PAREN => self.expr(0).filter(|_| self.take(RIGHT_PAREN).is_some()),
                _ => None,
            }
        }

        fn arguments(&mut self) -> Option<Node> {
            if self.take(RIGHT_PAREN).is_some() {
                return Some(list());
            }
            let mut arguments = push(list(), self.expr(0)?);
            while self.take(COMMA).is_some() {
                arguments = push(arguments, self.expr(0)?);
            }
            self.take(RIGHT_PAREN).map(|_| arguments)
        }
    }
}
