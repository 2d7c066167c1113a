class Visitor {
    public static void main(String[] args) {
        Term term = new Sum().of(new Num().of(4), new Sum().of(new Num().of(5), new Num().of(6)));
        System.out.println(term.accept(new Walker()));
        System.out.println(term.accept(new Counter()));
    }
}

class Term { int accept(Walker walker) { return -1; } }

class Num extends Term {
    int n;
    Term of(int value) { n = value; return this; }
    int accept(Walker walker) { return walker.num(this); }
}

class Sum extends Term {
    Term a, b;
    Term of(Term left, Term right) { a = left; b = right; return this; }
    int accept(Walker walker) { return walker.sum(this); }
}

class Walker {
    int num(Num num) { return num.n; }
    int sum(Sum sum) { return sum.a.accept(this) + sum.b.accept(this); }
}

class Counter extends Walker { int num(Num num) { return 1; } }
