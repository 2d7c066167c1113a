class BubbleSort {
    public static void main(String[] args) {
        int[] xs = new int[8];
        for (int i = 0; i < xs.length; i++) xs[i] = (i * 37 + 11) % 17 - 5;
        boolean swapped = true;
        while (swapped) {
            swapped = false;
            for (int i = 1; i < xs.length; i++) {
                if (xs[i - 1] > xs[i]) {
                    int held = xs[i];
                    xs[i] = xs[i - 1];
                    xs[i - 1] = held;
                    swapped = true;
                }
            }
        }
        for (int i = 0; i < xs.length; i++) System.out.println(xs[i]);
    }
}
