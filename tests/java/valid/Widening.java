class Widening {
    public static void main(String[] args) {
        Box box = new Box();
        double d = 1;
        box.d = 2;
        double[] ds = new double[2];
        ds[0] = 3;
        System.out.println(d);
        System.out.println(box.d);
        System.out.println(ds[0]);
        System.out.println(ds[1]);
        System.out.println(box.half(5));
        System.out.println(box.four());
        System.out.println(d = 7);
        System.out.println(1 == 1.0);
        System.out.println(d / 2);
    }
}

class Box {
    double d;
    double half(double x) { return x / 2; }
    double four() { return 4; }
}
