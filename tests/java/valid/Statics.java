class Statics {
    public static void main(String[] args) {
        Base a = new Base(), b = new Derived(), none = null;
        a.bump(); b.bump();
        Derived.count += 10;
        System.out.println(Base.count);
        System.out.println(none.count);
        System.out.println(b.own);
        a.noisy().count++;
        System.out.println(a.count);
        System.out.println(Base.twice(4));
        System.out.println(b.name());
        System.out.println(Derived.name());
        System.out.println(Base.ratio);
        System.out.println(Base.flag);
    }
}

class Base {
    static int count;
    static double ratio;
    static boolean flag;
    int own;
    void bump() { count++; own++; }
    Base noisy() { System.out.println("evaluated"); return this; }
    static int twice(int n) { return 2 * n; }
    static int name() { return 1; }
}

class Derived extends Base { static int name() { return 2; } }
