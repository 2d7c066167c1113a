class Recursion {
    public static void main(String[] args) {
        Maths maths = new Maths();
        System.out.println(maths.fib(20));
        System.out.println(maths.ackermann(2, 3));
        System.out.println(maths.even(101));
        System.out.println(maths.forever(3));
    }
}

class Maths {
    int fib(int n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); }
    int ackermann(int m, int n) {
        if (m == 0) return n + 1;
        else if (n == 0) return ackermann(m - 1, 1);
        else return ackermann(m - 1, ackermann(m, n - 1));
    }
    boolean even(int n) { return n == 0 || odd(n - 1); }
    boolean odd(int n) { return n != 0 && even(n - 1); }
    int forever(int n) { for (;;) if (n++ > 9) return n; }
}
