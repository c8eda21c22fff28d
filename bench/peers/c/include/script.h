/* The actions of script.y. The nodes are those of `work/src/script.rs`. */

typedef struct node {
    u64 label;
    struct node *last, *previous;
} *Node;

static inline Node node(u64 label)
{
    Node made = malloc(sizeof *made);
    *made = (struct node){label};
    return made;
}

static inline Node push(Node parent, Node child)
{
    child->previous = parent->last;
    parent->last = child;
    return parent;
}

static inline Node list(void) { return node(6); }
static inline Node definition(Text name, Node value) { return push(node(length(name)), value); }
static inline Node choice(Node test, Node yes, Node no) { return push(push(push(node(7), test), yes), no); }
static inline Node repetition(Node test, Node body) { return push(push(node(8), test), body); }
static inline Node result(Node value) { return push(node(9), value); }
static inline Node binary(int operator, Node left, Node right) { return push(push(node(operator), left), right); }
static inline Node negation(Node operand) { return push(node(10), operand); }
static inline Node call(Text name, Node arguments) { arguments->label = length(name); return arguments; }
static inline Node variable(Text name) { return node(length(name)); }
static inline Node constant(Text digits) { return node(number(digits)); }

static u64 fold(u64 sum, Node next)
{
    while (next) {
        Node node = next;
        next = node->previous;
        sum = mix(sum, fold(node->label, node->last));
        free(node);
    }
    return sum;
}

/* Walks the tree and frees it. */
static inline u64 checksum(Node tree) { return fold(0, tree); }
