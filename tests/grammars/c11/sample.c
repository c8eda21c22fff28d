/* Every construct of c11.y, after the headers of C11 and the common ones of POSIX.
 * It is valid GNU C11: `cc -std=gnu11 -fsyntax-only sample.c` accepts it.
 */

#include <assert.h>
#include <complex.h>
#include <ctype.h>
#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <iso646.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <string.h>
#include <tgmath.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>
#if __has_include(<threads.h>)
#include <threads.h>
#endif
#if __has_include(<uchar.h>)
#include <uchar.h>
#endif

#include <arpa/inet.h>
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <regex.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/types.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#pragma GCC diagnostic ignored "-Wunused-value"

/* Declarations */

typedef int Count, *CountPointer, Row[4], Compare(const void *, const void *);
typedef Count Total;
unsigned typedef long Word;
long const static unsigned volatile int scrambled = 1;
extern _Thread_local Count per_thread;
static __thread int also_per_thread;
_Alignas(16) char aligned_by_value[16];
_Alignas(double) char aligned_by_type[8];
_Atomic int atomic_qualified;
_Atomic (Count) atomic_specified;
int *_Atomic atomic_pointer;
_Bool flag = true;
double _Complex rotation = 1.0 + 2.0 * I;
signed char tiny;
short int narrow;
long double wide;
_Static_assert(sizeof(Count) == sizeof(int), "a typedef " "is its type");
_Noreturn void give_up(const char *restrict format, ...);
int (*handlers[3])(int), (*(*table_of_rows)(void))[4], (parenthesised);
void (*install(int, void (*)(int)))(int);
void unnamed(int[], int[3], int (*)[*], int *(), int (*const[])(Count, ...), int (), register int);
void bounds(int n, int a[static 3], int b[const], int c[const static n], int d[static const 1]);
int caf\u00e9, \U000003b1_particle;
;

struct forward;
struct point { int x, y; };
union number { long whole; double real; unsigned char bytes[sizeof(double)]; };
enum colour { RED, GREEN = 4, BLUE = GREEN << 1, };
enum { ANONYMOUS };
enum colour favourite = BLUE;

typedef struct node {
    struct node *next, *previous;
    unsigned kind : 3, : 2, marked : 1;
    int : 0;
    const Count count;
    _Alignas(8) volatile short padded;
    union {
        struct point at;
        struct { float width, height; };
    };
    _Static_assert(BLUE == 8, "assertions stand among members");
    char text[];
} Node;

/* Constants and initializers */

unsigned long long integers[] = { 0, 017, 42, 0x2A, 0XfF, 0b101, 1u, 2L, 3ul, 4LU, 5ll, 6ULL, 7llu };
long double floats[] = { 1., .5, 1.5, 1e3, 1.5E-3f, 2.e+2L, 0x1p4, 0x.8p-1, 0XA.Bp+2F };
int characters[] = { 'a', '\'', '"', '\\', '\n', '\0', '\177', '\x7f', L'w', u'\u00e9', U'\U0001F600' };
const char *message = "a \"quoted\" word\t" "/* not a comment */" u8"é // nor this";
const void *wide_strings[] = { L"wide", u"sixteen", U"thirty-two", "" };
struct point corners[4] = { { 0, 0 }, [2] = { .y = 1, .x = 2 }, [3].x = 5, };
int digraphs<:2:> = <% 1, 2 %>;

/* Expressions */

static inline int operators(int a, int b, struct point *p, Row row)
{
    a = b * 2 / 3 % 4 + 5 - 6 << 1 >> 2;
    a = a < b == b > a != (a <= b) & (a >= b) ^ a | b && !a || ~b;
    a *= 2, a /= 2, a %= 7, a += b, a -= b;
    a <<= 1, a >>= 1, a &= 0xff, a ^= b, a |= 1;
    a = b = a ? b ? 1 : 2 : b ? (a, 3) : 4;
    a = +a - -b + a++ + ++b - a-- - --b;
    a = a+++b;
    p->x = (*p).y + row[1] + 2[row] + *&a;
    a = (Count)1.5 + (int)(long)*row + (Count)-b + (a)-b;
    a = sizeof a + sizeof(a) + sizeof(Count) + sizeof(int (*)[3]) + sizeof(int[]){ 1, 2 };
    a = _Alignof(Node) + (struct point){ .x = 1 }.x + ((const int[]){ 1, 2, 3 })[1];
    a = _Generic(a, int: 1, Count *: 2, struct point: 3, default: 0);
    return handlers[0](a) + (*handlers[1])(b) + rand() + (int)sizeof __func__;
}

/* Statements */

static Total statements(int n, const char *text)
{
    auto Total total = 0;
    register int i;
    int varying[n + 1][n];

    for (i = 0; i < n; i++)
        varying[i][0] = i;
    for (int j = 0, k = n; j < k; j++, k--) {
        if (j == 2)
            continue;
        total += varying[j][0];
    }
    for (;;)
        break;
    while (*text && isspace((unsigned char)*text))
        text++;
    do
        total--;
    while (total > 100);

    if (n > 0)
        if (n > 1)
            total = 2;
        else
            total = 1;
    else if (n < -1)
        while (n++)
            if (total)
                goto done;

    switch (*text) {
    case 'a':
    case 'b' + 1:
        total++;
        break;
    case RED ? 1 : 2: {
        Count inner = 3;
        total += inner;
    }
    default:;
    }
    {}
done:
    return total;
}

int old_style(a, b, c)
    Count a;
    char *b, c;
{
    return a + *b + c;
}

void no_prototype()
{
    return;
}

/* Typedef names and their scopes. Each function parses only if every T is classified rightly.
 * The benchmarks leave them out, since not all of their parsers can follow. */

#ifndef WITHOUT_SHADOWING
typedef int T;

void hidden_by_a_variable(void)
{
    T before = 0;
    {
        T T = sizeof T;
        T += before;
    }
    T after;
    {
        unsigned T, other = T;
        T++;
    }
    {
        const T (T);
    }
    T *pointer = &after;
}

void hidden_by_an_enumerator(void)
{
    {
        enum { FIRST = sizeof(T), T = (T)1, NEXT = T + 1 };
        int x = T;
    }
    T y;
}

int hidden_by_a_parameter(T first, long T, int array[T])
{
    return T + first;
}

void hidden_in_a_prototype_only(int T, char (*)[T]), visible_again(T x);

int (*hidden_by_its_own_parameter(int *T))(int other)
{
    T++;
    return 0;
}

int (*not_hidden_by_the_result(int own))(int T)
{
    T x = own;
    return 0;
}

int takes_a_function(int (T), T after)
{
    T x = after;
    return x;
}

struct T { T T; T other : 2; };
struct bits { unsigned T : 3; const T : 3; };

int other_name_spaces(struct T *tagged)
{
    struct T copy = { .T = tagged->T };
    goto T;
T:
    return (T)copy.T + offsetof(struct T, T);
}

void local_typedefs(int value)
{
    {
        typedef char value, pair[2 * sizeof(value)];
        value letter = 'x';
        pair two;
    }
    value = 1;
    typedef struct { int field; } Local;
    Local local = { value };
    local.field++;
}

void bodies_are_blocks(int x)
{
    if (x)
        x = (enum { T })0 + T;
    else
        x = (T)1;
    do
        x = (enum { T })0 + T;
    while ((T)x);
}

/* Here the parser must see the next name before it knows that a scope has ended. */
void scopes_that_end_late(int x)
{
    for (int T = 0; T < 3; T++)
        if (T)
            x++;
    T after_the_loop;
    if (sizeof(enum { T }))
        x = T;
    T after_the_condition;
    while (sizeof(enum { T }) < 1)
        x = T;
    T after_the_while;
}
#endif

/* GNU extensions */

__extension__ typedef long long Long;
__attribute__((unused)) static int leading, __attribute__((unused)) second;
extern int renamed(void) __asm__("other_name") __attribute__((const, __nothrow__, ));
void report(const char *, ...) __attribute__((format(printf, 1, 2), nonnull()));
void (__attribute__((aligned(8))) *fatal)(__attribute__((unused)) int, int code __attribute__((unused)));
struct __attribute__((packed)) packed { char c; __extension__ Long l __attribute__((aligned(2)));; };
struct empty {};
enum __attribute__((packed)) small { OLD __attribute__((deprecated)) = 1 };
int ranges[8] = { [0 ... 3] = 1 }, nothing[2] = {};
__asm__("");

static __inline__ __attribute__((always_inline)) int extensions(int x, char *__restrict text)
{
    __typeof__(x) same = x ?: 1;
    __typeof__(Count *) pointer = &same;
    __auto_type inferred = __real__ rotation + __imag__ rotation;
    __signed__ int squared = __extension__({ Count copy = x; copy * copy; });

    __asm__ __volatile__("" : [out] "=r"(same) : "0"(x), "r"(text) : "memory");
    __asm__ goto("" : : : : end);
    switch (x) {
    case 1 ... 9:
        squared++;
        __attribute__((fallthrough));
    default:
        squared += __alignof__(x) + __builtin_types_compatible_p(Count, int);
    }
end:
    return squared + *pointer + (int)inferred;
}

int computed_goto(void)
{
    void *target = &&there;
    goto *target;
there:
    return offsetof(Node, text[1]) + offsetof(Node, at.y);
}

/* Ordinary code, and what the macros of the headers expand to */

static long sum(int count, ...)
{
    va_list arguments;
    long total = 0;

    va_start(arguments, count);
    while (count-- > 0)
        total += va_arg(arguments, Count);
    va_end(arguments);
    return total;
}

static Node *push(Node *list, const char *text)
{
    size_t length = strlen(text) + 1;
    Node *node = calloc(1, sizeof *node + length);

    if (node == NULL) {
        fprintf(stderr, "cannot store %s: %s\n", text, strerror(errno));
        exit(EXIT_FAILURE);
    }
    memcpy(node->text, text, length);
    node->next = list;
    if (list != NULL)
        list->previous = node;
    return node;
}

static int compare_counts(const void *left, const void *right)
{
    const Count *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

static ptrdiff_t search(const Count *sorted, size_t length, Count wanted)
{
    size_t low = 0, high = length;

    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (sorted[middle] == wanted)
            return (ptrdiff_t)middle;
        else if (sorted[middle] < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return -1;
}

int main(int argc, char *argv[])
{
    static jmp_buf escape;
    static atomic_int visits;
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    Count counts[] = { 3, 1, 2 };
    Node *list = NULL;
    struct stat status;
    fd_set descriptors;

    assert(argc > 0 and argv[0] != NULL);
    if (setjmp(escape) != 0)
        return EXIT_FAILURE;
    FD_ZERO(&descriptors);
    FD_SET(STDIN_FILENO, &descriptors);
    atomic_store(&visits, atomic_load(&visits) + 1);
    signal(SIGINT, SIG_IGN);

    pthread_mutex_lock(&lock);
    for (int i = 1; i < argc; i++)
        if (stat(argv[i], &status) == 0 && S_ISREG(status.st_mode))
            list = push(list, argv[i]);
    pthread_mutex_unlock(&lock);

    qsort(counts, sizeof counts / sizeof counts[0], sizeof(Count), compare_counts);
    printf("%" PRIdMAX " %td %g\n", INTMAX_MAX, search(counts, 3, 2), sqrt(DBL_EPSILON));
    return isnan(HUGE_VAL) || sum(2, 1, 2) != 3 || statements(3, "a") < operators(1, 2, corners, counts);
}
