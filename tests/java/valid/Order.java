class Order {
    public static void main(String[] args) {
        Log log = new Log();
        int[] xs = new int[3];
        xs[log.t(1)] = log.t(2);
        xs[log.t(0)] += log.t(3);
        System.out.println(log.t(4) - log.t(5) * log.t(6));
        log.me(7).pair(log.t(8), log.t(9));
        int i = 0;
        xs[i] = i = 2;
        System.out.println(xs[0]);
    }
}

class Log {
    int t(int n) { System.out.println(n); return n; }
    Log me(int n) { t(n); return this; }
    void pair(int a, int b) { }
}
