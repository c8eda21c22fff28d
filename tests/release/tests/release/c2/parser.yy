/* Uses the names that the manual promises for a parser class. */
%require "3.2"
%language "c++"
%header
%locations
%define api.namespace {pinned}
%define api.parser.class {Sums}
%define api.token.prefix {T_}
%define api.token.constructor
%define api.value.type variant
%define api.value.automove
%define parse.error custom
%define parse.lac full
%define parse.trace
%param {const char *&input}
%token <int> DIGIT
%token PLUS "+" END ";"
%type <std::unique_ptr<int>> sum

%code requires { #include <memory> }

%code {
    using pinned::Sums;
    static pinned::location place;

    static Sums::symbol_type yylex(const char *&input)
    {
        place.step();
        place.columns(1);
        switch (char next = *input++) {
        case 0: return Sums::make_YYEOF(place);
        case '+': return Sums::make_PLUS(place);
        case ';': return Sums::symbol_type(Sums::token::T_END, place);
        case '?': throw Sums::syntax_error(place, "thrown");
        default: return Sums::make_DIGIT(next - '0', place);
        }
    }
}

%%

lines
    : %empty
    | lines sum ";"    { std::cout << @2 << ": " << *$2 << '\n'; }
    | lines error ";"  { yyerrok; }
    ;

sum
    : DIGIT          { $$.reset(new int($1)); }
    | sum "+" DIGIT  { $$ = $1; *$$ += $3; }
    ;

%%

void Sums::error(const location_type &where, const std::string &message)
{
    std::cout << where << ": " << message << '\n';
}

void Sums::report_syntax_error(const context &found) const
{
    symbol_kind_type expected[symbol_kind::YYNTOKENS];
    int count = found.expected_tokens(expected, symbol_kind::YYNTOKENS);
    std::cout << found.location() << ": " << found.lookahead().name() << " is not";
    for (int index = 0; index < count; ++index)
        std::cout << ' ' << symbol_name(expected[index]);
    std::cout << '\n';
}

int main()
{
    Sums::symbol_type digit = Sums::make_DIGIT(7, pinned::location(pinned::position(nullptr, 2, 3)));
    Sums::semantic_type &value = digit.value;
    Sums::value_type &same = value;
    Sums::token_type older = Sums::token_kind_type(Sums::token::T_DIGIT);
    std::cout << (digit.kind() == Sums::symbol_kind::S_DIGIT) << (digit.type_get() == digit.kind())
              << (digit.location == digit.location) << (digit.location.begin != digit.location.end)
              << ' ' << same.as<int>() << ' ' << older << ' ' << digit.location.begin.line << '\n';

    const char *input = "1+2;34;?;5;";
    Sums parser(input);
    parser.set_debug_stream(std::cout);
    parser.set_debug_level(0);
    int first = parser.parse();
    input = "+";
    int second = parser();
    std::cout << first << ' ' << second << '\n';
}
