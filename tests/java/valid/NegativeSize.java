class NegativeSize {
    public static void main(String[] args) {
        System.out.println(1);
        int[][] xs = new int[0][args.length - 1];
    }
}
