// Visitors over an expression tree.
class ExprVisitor {
    public static void main(String[] args) {
        Builder builder = new Builder(new Random(99));
        int values = 0;
        int nodes = 0;
        for (int t = 0; t < 20; t++) {
            Expr tree = builder.build(12);
            nodes += tree.accept(new Counter());
            for (int x = 0; x < 50; x++) {
                values = (values * 7 + tree.accept(new Evaluator(x))) % 1000003;
            }
        }
        System.out.println("nodes " + nodes);
        System.out.println("values " + values);
    }
}

class Expr {
    public int accept(Visitor v) { return 0; }
}

class Num extends Expr {
    int value;
    Num(int n) { value = n; }
    public int accept(Visitor v) { return v.visitNum(this); }
}

class Var extends Expr {
    public int accept(Visitor v) { return v.visitVar(this); }
}

class Neg extends Expr {
    Expr operand;
    Neg(Expr e) { operand = e; }
    public int accept(Visitor v) { return v.visitNeg(this); }
}

class Add extends Expr {
    Expr left;
    Expr right;
    Add(Expr l, Expr r) { left = l; right = r; }
    public int accept(Visitor v) { return v.visitAdd(this); }
}

class Mul extends Expr {
    Expr left;
    Expr right;
    Mul(Expr l, Expr r) { left = l; right = r; }
    public int accept(Visitor v) { return v.visitMul(this); }
}

class Visitor {
    public int visitNum(Num e) { return 0; }
    public int visitVar(Var e) { return 0; }
    public int visitNeg(Neg e) { return 0; }
    public int visitAdd(Add e) { return 0; }
    public int visitMul(Mul e) { return 0; }
}

class Evaluator extends Visitor {
    int x;
    Evaluator(int value) { x = value; }
    public int visitNum(Num e) { return e.value; }
    public int visitVar(Var e) { return x; }
    public int visitNeg(Neg e) { return (10007 - e.operand.accept(this)) % 10007; }
    public int visitAdd(Add e) { return (e.left.accept(this) + e.right.accept(this)) % 10007; }
    public int visitMul(Mul e) { return e.left.accept(this) * e.right.accept(this) % 10007; }
}

class Counter extends Visitor {
    public int visitNum(Num e) { return 1; }
    public int visitVar(Var e) { return 1; }
    public int visitNeg(Neg e) { return 1 + e.operand.accept(this); }
    public int visitAdd(Add e) { return 1 + e.left.accept(this) + e.right.accept(this); }
    public int visitMul(Mul e) { return 1 + e.left.accept(this) + e.right.accept(this); }
}

class Builder {
    Random random;
    Builder(Random r) { random = r; }

    public Expr build(int depth) {
        if (depth == 0) {
            if (random.next(3) == 0) return new Var();
            return new Num(random.next(100));
        }
        int kind = random.next(5);
        if (kind == 0) return new Neg(build(depth - 1));
        if (kind < 3) return new Add(build(depth - 1), build(depth - 1));
        return new Mul(build(depth - 1), build(depth - 1));
    }
}

class Random {
    int seed;

    Random(int start) { seed = start; }

    public int next(int bound) {
        seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF;
        return (seed >> 8) % bound;
    }
}
