class Literals {
    public static void main(String[] args) {
        System.out.println(.5);
        System.out.println(2.);
        System.out.println(1e-9);
        System.out.println(3d);
        System.out.println(1D);
        System.out.println(0x1F);
        System.out.println(017);
        System.out.println(0b101);
        System.out.println(1_000);
        System.out.println(0xFFFFFFFF);
        System.out.println(037777777777);
        System.out.println(0);
        System.out.println(09.5);
        /* a comment ** with stars */ System.out.println("tab\there \"quoted\" \\ \101 \u0041"); // and a line comment
        System.out.println("// not a comment");
        System.out.println();
    }
}
