/* The actions of calc.y. */

static inline u64 add(u64 left, u64 right) { return left + right; }
static inline u64 subtract(u64 left, u64 right) { return left - right; }
static inline u64 multiply(u64 left, u64 right) { return left * right; }
static inline u64 divide(u64 left, u64 right) { return left / (right | 1); }
