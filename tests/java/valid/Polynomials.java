class Polynomials {
    public static void main(String[] args) {
        Polynomial p = Polynomial.X.times(Polynomial.X).plus(new Polynomial(new double[] {1, -2}));
        Function[] functions = {p, p.times(3), new Step(1), new Clamped(p, 4)};
        for (Function f : functions) {
            int x = -2;
            do System.out.print(f.at(x) + (x < 2 ? ", " : "\n")); while (++x <= 2);
            if (f instanceof Polynomial) System.out.println("degree " + ((Polynomial) f).degree());
        }
        System.out.println(Function.made + " made, mask " + (Function.made << 4 | 0xF));
    }
}

class Function {
    static int made;
    final int serial = ++made;
    double at(double x) { return 0; }
    int at(int x) { return (int) at((double) x); }
}

class Polynomial extends Function {
    static final Polynomial X = new Polynomial(0, 1);
    private final double[] terms;

    Polynomial(double[] terms) { this.terms = terms; }
    Polynomial(double constant, double slope) { this(new double[] {constant, slope}); }

    int degree() { return terms.length - 1; }
    private double term(int i) { return i < terms.length ? terms[i] : 0; }

    double at(double x) {
        double sum = 0, power = 1;
        for (double term : terms) { sum += term * power; power *= x; }
        return sum;
    }

    Polynomial plus(Polynomial other) {
        final double[] sum = new double[(degree() > other.degree() ? this : other).terms.length];
        for (int i = 0; i < sum.length; i++) sum[i] = term(i) + other.term(i);
        return new Polynomial(sum);
    }

    Polynomial times(double factor) { return times(new Polynomial(new double[] {factor})); }

    Polynomial times(Polynomial other) {
        double[] product = new double[terms.length + other.degree()];
        for (int i = 0; i <= degree(); i++)
            for (int j = 0; j <= other.degree(); j++) product[i + j] += terms[i] * other.terms[j];
        return new Polynomial(product);
    }
}

class Step extends Function {
    final double edge;
    Step(double edge) { super(); this.edge = edge; }
    double at(double x) { return x < edge ? super.at(x) : serial; }
}

class Clamped extends Step {
    Function inner;
    Clamped(Function inner, int most) { super(most); this.inner = inner; }
    double at(double x) { return inner.at(x) > super.edge ? edge : inner.at(x); }
}
