class Forms {
    public static void main(String[] args) {
        int[][] rows = {{1}, {2, 3,}, {}, new int[] {4}};
        int cube[][][] = new int[][][] {{{1, 2}}, {null}};
        for (int[] row : rows) {
            for (final double x : row) System.out.print(x + ";");
            System.out.println(row.length > 1 ? "long" : row.length == 1 ? "one" : "empty");
        }
        for (int x : rows[1]) { rows[1][1] = 9; x++; System.out.print(x); }
        System.out.println(cube[0][0][1] + " " + (cube[1][0] == null) + null);
        int n = 0, assigned;
        do { n++; if (n < 3) continue; n += 10; } while (n < 2);
        do { assigned = n; if (n > 0) break; } while (true);
        System.out.println(n + assigned + "=" + n + assigned + 1.5 + true);
        final int once;
        if (n > 1 ? (once = 1) > 0 : (once = 2) > 0) System.out.println(once);
        System.out.println(n > 0 ? 1 : 2.5);
        System.out.println((int) 2.9 + " " + (int) -2.9 + " " + (int) 1e20 + " " + (int) (0.0 / 0) + " " + (double) 7 / 2);
        System.out.println((n) - 1);
        System.out.println(forever());
    }

    static int forever() {
        final boolean yes = 1 < 2 ? true : false;
        int turns = 0;
        do { if (++turns == 3) return turns; } while (yes);
    }
}
