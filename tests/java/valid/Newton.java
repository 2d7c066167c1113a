class Newton {
    public static void main(String[] args) {
        double x = 1;
        for (int i = 0; i < 6; i++) {
            x = (x + 2 / x) / 2;
            System.out.println(x);
        }
    }
}
