class NullArray {
    public static void main(String[] args) {
        int[][] rows = new int[2][];
        System.out.println(rows.length);
        System.out.println(rows[0].length);
    }
}
