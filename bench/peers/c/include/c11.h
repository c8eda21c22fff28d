/* The actions of c11.y. They call the grammar's own `Scopes`, through `src/scopes.rs`. */

static void *scopes;

void *c11_new(void);
u64 c11_finish(void *scopes);
_Bool c11_is_typedef(void *scopes, const unsigned char *name, size_t length);

#define PLAIN(method) \
    void c11_##method(void *scopes); \
    static inline void scopes_##method(void) { c11_##method(scopes); }
#define NAMED(method) \
    void c11_##method(void *scopes, const unsigned char *name, size_t length); \
    static inline void scopes_##method(Text name) { c11_##method(scopes, bytes(name), length(name)); }

PLAIN(enter) PLAIN(leave) PLAIN(leave_prototype) PLAIN(begin_typedef) PLAIN(end_declaration)
NAMED(declare) NAMED(declare_ordinary) NAMED(keep_parameters) NAMED(enter_function)

#define BEFORE() scopes = c11_new()
#define AFTER(sum) c11_finish(scopes)
#define CLASSIFY(kind, text) \
    (kind == IDENTIFIER && c11_is_typedef(scopes, bytes(text), length(text)) ? TYPEDEF_NAME : kind)
