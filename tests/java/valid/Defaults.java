class Defaults {
    public static void main(String[] args) {
        Holder h = new Holder();
        System.out.println(h.i);
        System.out.println(h.d);
        System.out.println(h.b);
        System.out.println(h.o == null);
        System.out.println(h.xs == null);
        System.out.println(h.seven);
        System.out.println(Holder.half);
        System.out.println((new boolean[1])[0]);
        System.out.println((new Holder[1])[0] == null);
        System.out.println((new int[2][])[1] == null);
    }
}

class Holder {
    int i; double d; boolean b; Holder o; int[] xs;
    double seven = 3 + 4;
    static double half = -1 / 2.0;
}
