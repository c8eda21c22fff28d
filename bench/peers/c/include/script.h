/* The actions of script.y. A node's label is what the checksum of its subtree starts from. */

typedef struct node {
    u64 label;
    struct node *first, *last, *next;
} *Node, *Expr, *Exprs, *Statement, *Statements;

static inline Node node(u64 label)
{
    Node made = malloc(sizeof *made);
    *made = (struct node){label};
    return made;
}

static inline Node push(Node parent, Node child)
{
    parent->last = *(parent->last ? &parent->last->next : &parent->first) = child;
    return parent;
}

static inline Node list(void) { return node(0); }
static inline Node definition(Text name, Node value) { return push(node(length(name)), value); }
static inline Node choice(Node test, Node yes, Node no) { return push(push(push(node(7), test), yes), no); }
static inline Node repetition(Node test, Node body) { return push(push(node(8), test), body); }
static inline Node result(Node value) { return push(node(9), value); }
static inline Node evaluation(Node value) { return value; }
static inline Node binary(int operator, Node left, Node right) { return push(push(node(operator), left), right); }
static inline Node negation(Node operand) { return push(node(10), operand); }
static inline Node call(Text name, Node arguments) { arguments->label = length(name); return arguments; }
static inline Node variable(Text name) { return node(length(name)); }
static inline Node constant(Text digits) { return node(number(digits)); }

/* Walks the tree and frees it. */
static u64 checksum(Node tree)
{
    u64 sum = tree->label;
    for (Node child = tree->first, next; child; child = next) {
        next = child->next;
        sum = mix(sum, checksum(child));
    }
    free(tree);
    return sum;
}
