class Doubles {
    public static void main(String[] args) {
        System.out.println(1.0);
        System.out.println(100.0);
        System.out.println(0.1 + 0.2);
        System.out.println(1e7);
        System.out.println(9999999.0);
        System.out.println(1e10);
        System.out.println(0.001);
        System.out.println(0.0001);
        System.out.println(1.5e-9);
        System.out.println(123456789.125);
        System.out.println(-0.0);
        System.out.println(1.0 / 3);
        System.out.println(4.9e-324);
        System.out.println(1.7976931348623157e308);
        System.out.println(-1e100);
    }
}
