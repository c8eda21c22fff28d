/* What every C contestant starts with: the checksums of `work/src/lib.rs`, and a scanner's state. */
#include <stdint.h>
#include <stdlib.h>

typedef uint64_t u64;

#define REJECTED UINT64_MAX
/* The token for input that no rule matches. */
#define UNMATCHED 1
#define YY_DECL static inline int flex_token(void)

struct state {
    /* The last token. */
    const unsigned char *start, *end;
    int condition;
    u64 sum;
};

static const unsigned char *input_start;

/* A token's offset in the upper half, and its length in the lower. */
typedef u64 Text;

static inline const unsigned char *bytes(Text text) { return input_start + (text >> 32); }
static inline u64 length(Text text) { return (uint32_t)text; }
static inline u64 mix(u64 sum, u64 value) { return (sum << 5 | sum >> 59) + value; }

static inline u64 number(Text digits)
{
    u64 value = 0;
    for (u64 index = 0; index < length(digits); index++)
        value = value * 10 + (bytes(digits)[index] & 15);
    return value;
}
