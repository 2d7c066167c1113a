class Ties {
    public static void main(String[] args) {
        System.out.println(1.0 / (1 << 25));
        System.out.println(3.0 / (1 << 24));
        System.out.println(new Ties().clone().size);
    }

    int size = 1;

    public Ties clone() { return this; }
}
