class NotNumbers {
    public static void main(String[] args) {
        double zero = 0, nan = zero / zero;
        System.out.println(1 / zero);
        System.out.println(-1 / zero);
        System.out.println(nan);
        System.out.println(5 % zero);
        System.out.println(1 / -zero);
        System.out.println(nan == nan);
        System.out.println(nan != nan);
        System.out.println(nan < 1);
        System.out.println(nan >= 1);
        System.out.println(zero == -zero);
    }
}
