/* Uses the names that the manual promises for a scanner class. */
%option c++ yyclass="Words" yylineno
%{
#include <sstream>
#include <stdexcept>

struct Words : yyFlexLexer {
    using yyFlexLexer::yyFlexLexer;
    int yylex() override;
    int yywrap() override { std::cout << "$\n"; return 1; }
    int LexerInput(char *to, int most) override { return yyFlexLexer::LexerInput(to, most); }
    void LexerOutput(const char *text, int length) override { yyFlexLexer::LexerOutput(text, length); }
    void LexerError(const char *message) override { throw std::runtime_error(message); }
};
%}
%option stack
%%
[a-z]+  return 1;
[ \n]   ;
")"     yy_pop_state();
%%
int yyFlexLexer::yywrap() { return 1; }

static void show(FlexLexer &lexer)
{
    if (lexer.yylex())
        std::cout << lexer.YYText() << ' ' << lexer.YYLeng() << ' ' << lexer.lineno() << '\n';
}

int main()
{
    std::istringstream first("one\n12 three"), pushed("in"), switched("to"), restarted("again"), bad(")");
    std::ostringstream echoed;
    Words words(first, echoed);
    show(words);
    words.yypush_buffer_state(words.yy_create_buffer(pushed, 64));
    show(words);
    words.yypop_buffer_state();
    show(words);
    show(words);
    words.yyrestart(restarted);
    show(words);

    Words other(&bad);
    yy_buffer_state *unused = other.yy_create_buffer(&pushed, 64);
    other.yy_switch_to_buffer(unused);
    other.yy_delete_buffer(unused);
    other.switch_streams(&switched, &echoed);
    show(other);
    other.set_debug(1);
    std::cout << echoed.str() << ' ' << other.debug() << '\n';
    try {
        static_cast<FlexLexer &>(other).yylex(bad, echoed);
    } catch (const std::runtime_error &) {
        std::cout << "LexerError\n";
    }
}
