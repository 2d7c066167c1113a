class Assigned {
    public static void main(String[] args) {
        int a, b, c, d, e;
        boolean yes = args.length == 0;
        if (yes) a = 1; else a = 2;
        while (true) { b = 3; break; }
        if (yes && (c = 4) > 0) System.out.println(c);
        if (!yes || (d = 5) < 0) return;
        if (false) System.out.println(e);
        if (1 < 2) e = 6;
        System.out.println(a + b + d + e);
    }
}
