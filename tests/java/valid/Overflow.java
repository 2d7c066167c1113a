class Overflow {
    public static void main(String[] args) {
        int big = 2147483647, small = -2147483648;
        System.out.println(big + 1);
        System.out.println(small - 1);
        System.out.println(-small);
        System.out.println(small / -1);
        System.out.println(small % -1);
        System.out.println(big * big);
        System.out.println(46341 * 46341);
        int factorial = 1;
        for (int i = 1; i <= 20; i++) factorial *= i;
        System.out.println(factorial);
        System.out.println(big + 1.0);
    }
}
