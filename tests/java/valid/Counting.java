class Counting {
    int limit = 3;
    int[] marks = new int[4];
    boolean[] seen = new boolean[4];

    void mark(int at) { marks[at] += at - 2147483647; }

    void run() {
        for (int i = 0; i < limit; i++) {
            if (i == 1) limit = 4;
            if (!seen[i]) mark(i);
            seen[3 - i] = true;
        }
        for (int mark : marks) System.out.println(mark);
    }

    public static void main(String[] args) {
        int turns = 0;
        for (int i = 2147483640; i <= 2147483647; i += 3) {
            System.out.println(i);
            if (++turns == 5) break;
        }
        for (int i = -2147483646; i >= -2147483648; i--) {
            System.out.println(i);
            if (++turns == 9) break;
        }
        int end = 10;
        int last;
        for (last = 0; last < end; last++) {
            if (last == 2) last += 3;
            if (last == 6) continue;
            end--;
        }
        System.out.println(last + " " + end);
        for (int i = 0; i < i + 1 && i < 3; i++) System.out.println(i);
        for (double x = 0.5; x < 3; x++) System.out.println(x);
        new Counting().run();
    }
}
