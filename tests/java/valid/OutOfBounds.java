class OutOfBounds {
    public static void main(String[] args) {
        int[] xs = new int[2];
        for (int i = 1; ; i--) System.out.println(xs[i]);
    }
}
