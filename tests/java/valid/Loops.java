class Loops {
    public static void main(String[] args) {
        for (int i = 0; i < 3; i++) {
            for (int j = 0; ; j++) {
                if (j > i) break;
                if (j == 1) continue;
                System.out.println(i * 10 + j);
            }
        }
        int i, k;
        for (i = 0, k = 5; i < k; i++, k--);
        System.out.println(i);
        while (true) { if (--i < 0) break; }
        System.out.println(i);
        if (i < 0) if (i < -5) System.out.println(1); else System.out.println(2);
    }
}
