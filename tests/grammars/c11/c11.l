/* The tokens of C11 after preprocessing (6.4), with GNU's other spellings of keywords. Every name
 * is an IDENTIFIER here; the grammar reclassifies those that are types.
 */

SPACE       [ \t\r\n\f\v]
DIGIT       [0-9]
HEX         [0-9a-fA-F]
UNIVERSAL   \\u{HEX}{4}|\\U{HEX}{8}
LETTER      [a-zA-Z_]|{UNIVERSAL}
ESCAPE      \\['"?\\abefnrtv0-7]|\\x{HEX}|{UNIVERSAL}
LENGTH      [lL]|ll|LL
WHOLE       [1-9]{DIGIT}*|0[0-7]*|0[xX]{HEX}+|0[bB][01]+
EXPONENT    [eE][+-]?{DIGIT}+
DECIMAL     ({DIGIT}+"."{DIGIT}*|"."{DIGIT}+){EXPONENT}?|{DIGIT}+{EXPONENT}
HEXADECIMAL 0[xX]({HEX}+"."?|{HEX}*"."{HEX}+)[pP][+-]?{DIGIT}+
PRECISION   [fFlLqQ]|[fF](16|32|64|128)x?

%%

{SPACE}+                                                ;
"/*"([^*]|"*"+[^*/])*"*"+"/"                            ;
"//"[^\n]*                                              ;
    /* What the preprocessor leaves: line markers and pragmas. */
"#"[^\n]*                                               ;

"auto"                                                  return AUTO;
"break"                                                 return BREAK;
"case"                                                  return CASE;
"char"                                                  return CHAR;
"const"|"__const"|"__const__"                           return CONST;
"continue"                                              return CONTINUE;
"default"                                               return DEFAULT;
"do"                                                    return DO;
"double"                                                return DOUBLE;
"else"                                                  return ELSE;
"enum"                                                  return ENUM;
"extern"                                                return EXTERN;
"float"                                                 return FLOAT;
"for"                                                   return FOR;
"goto"                                                  return GOTO;
"if"                                                    return IF;
"inline"|"__inline"|"__inline__"                        return INLINE;
"int"                                                   return INT;
"long"                                                  return LONG;
"register"                                              return REGISTER;
"restrict"|"__restrict"|"__restrict__"                  return RESTRICT;
"return"                                                return RETURN;
"short"                                                 return SHORT;
"signed"|"__signed"|"__signed__"                        return SIGNED;
"sizeof"                                                return SIZEOF;
"static"                                                return STATIC;
"struct"                                                return STRUCT;
"switch"                                                return SWITCH;
"typedef"                                               return TYPEDEF;
"union"                                                 return UNION;
"unsigned"                                              return UNSIGNED;
"void"                                                  return VOID;
"volatile"|"__volatile"|"__volatile__"                  return VOLATILE;
"while"                                                 return WHILE;
"_Alignas"                                              return ALIGNAS;
"_Alignof"|"__alignof"|"__alignof__"                    return ALIGNOF;
"_Atomic"                                               return ATOMIC;
"_Atomic"{SPACE}*"("                                    return ATOMIC_OF;
"_Bool"                                                 return BOOL;
"_Complex"|"__complex__"                                return COMPLEX;
"_Generic"                                              return GENERIC;
"_Imaginary"                                            return IMAGINARY;
"_Noreturn"                                             return NORETURN;
"_Static_assert"                                        return STATIC_ASSERT;
"_Thread_local"|"__thread"                              return THREAD_LOCAL;

"__asm__"|"__asm"                                       return ASM;
"__attribute__"|"__attribute"                           return ATTRIBUTE;
"__extension__"                                         return EXTENSION;
"__typeof__"|"__typeof"                                 return TYPEOF;
"__real__"                                              return REAL;
"__imag__"                                              return IMAG;
"__builtin_offsetof"                                    return OFFSETOF;
"__builtin_va_arg"                                      return VA_ARG;
"__builtin_types_compatible_p"                          return TYPES_COMPATIBLE;

"__auto_type"|"__builtin_va_list"                       |
"__int128"|"__int128_t"|"__uint128_t"|"__float128"      |
"_Float"("16"|"32"|"64"|"128"|"32x"|"64x")              return BUILTIN_TYPE;

{LETTER}({LETTER}|{DIGIT})*                             return IDENTIFIER;
{WHOLE}([uU]{LENGTH}?|{LENGTH}[uU]?)?                   return INTEGER;
({DECIMAL}|{HEXADECIMAL})(i?{PRECISION}?|{PRECISION}i)  return FLOATING;
[LuU]?'([^'\\\n]|{ESCAPE})+'                            return CHARACTER;
(u8|[LuU])?\"([^"\\\n]|{ESCAPE})*\"                     return STRING;

"->"                                                    return ARROW;
"++"                                                    return INCREMENT;
"--"                                                    return DECREMENT;
"<<"                                                    return SHIFT_LEFT;
">>"                                                    return SHIFT_RIGHT;
"<="                                                    return LESS_EQUAL;
">="                                                    return GREATER_EQUAL;
"=="                                                    return EQUAL;
"!="                                                    return NOT_EQUAL;
"&&"                                                    return AND;
"||"                                                    return OR;
"..."                                                   return ELLIPSIS;
"*="                                                    return MULTIPLY_ASSIGN;
"/="                                                    return DIVIDE_ASSIGN;
"%="                                                    return REMAINDER_ASSIGN;
"+="                                                    return ADD_ASSIGN;
"-="                                                    return SUBTRACT_ASSIGN;
"<<="                                                   return SHIFT_LEFT_ASSIGN;
">>="                                                   return SHIFT_RIGHT_ASSIGN;
"&="                                                    return AND_ASSIGN;
"^="                                                    return XOR_ASSIGN;
"|="                                                    return OR_ASSIGN;

"["|"<:"                                                return '[';
"]"|":>"                                                return ']';
"{"|"<%"                                                return '{';
"}"|"%>"                                                return '}';
[-().&*+~!/%<>^|?:;=,]                                  return yytext[0];
