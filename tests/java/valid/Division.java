class Division {
    public static void main(String[] args) {
        System.out.println(7 / 2);
        System.out.println(-7 / 2);
        System.out.println(7 % -2);
        System.out.println(-7 % 2);
        System.out.println(7 / 2.0);
        System.out.println(7.5 % 2);
        System.out.println(-7.5 % 2);
        System.out.println(1 / 2 * 2.0);
        System.out.println(2.0 * 1 / 2);
    }
}
