/* Prints the name and length of each token of a random spec. */
#include <stdio.h>

extern int yyleng;
int yylex(void), yylex_destroy(void);

int main(void)
{
    int token;
    while ((token = yylex()) != 0)
        if (token == 1)
            printf("$error %d\n", yyleng);
        else
            printf("T%d %d\n", token - 256, yyleng);
    return yylex_destroy();
}
