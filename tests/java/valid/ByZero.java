class ByZero {
    public static void main(String[] args) {
        System.out.println(1.0 / 0);
        System.out.println(1 % args.length);
    }
}
