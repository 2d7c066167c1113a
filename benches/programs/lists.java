class Lists {
    public static void main(String[] args) {
        int n = 4000;
        int[] xs = new int[n];
        for (int i = 0; i < n; i++) xs[i] = i * 7919 % 10007;
        for (int i = 1; i < n; i++) {
            int item = xs[i];
            int j = i;
            while (j > 0 && xs[j - 1] > item) {
                xs[j] = xs[j - 1];
                j -= 1;
            }
            xs[j] = item;
        }
        int sum = 0;
        for (int i = 0; i < n; i++) sum = (sum * 31 + xs[i]) % 1000003;
        System.out.println(sum);
    }
}
