class Compound {
    public static void main(String[] args) {
        int i = 5;
        i += 2.7; System.out.println(i);
        i *= 1.5; System.out.println(i);
        i /= 0.0; System.out.println(i);
        i = 9; i %= 4; i -= 3; System.out.println(i);
        System.out.println(i++ + ++i);
        System.out.println(i-- - --i);
        double d = 0.1;
        System.out.println(d++);
        System.out.println(--d);
        i = 1; i += i++ + i; System.out.println(i);
        i = i++; System.out.println(i);
        int self = (self = 2) + 1; System.out.println(self);
    }
}
