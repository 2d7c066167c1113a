class NullLoop {
    public static void main(String[] args) {
        int[][] rows = new int[2][];
        rows[0] = new int[] {7};
        for (int[] row : rows) for (int x : row) System.out.println(x);
    }
}
