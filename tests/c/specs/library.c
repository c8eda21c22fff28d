/* In place of -lfl. */
int yylex(void);
__attribute__((weak)) int yywrap(void) { return 1; }
__attribute__((weak)) int main(void) { while (yylex()) {} return 0; }
