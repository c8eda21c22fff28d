/* A letter is any character but an operator, or any character after a backslash. */
%%
[^|*+?()\\]  LETTER
\\(.|\n)     LETTER
