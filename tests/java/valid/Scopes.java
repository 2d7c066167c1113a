class Scopes {
    public static void main(String[] args) {
        { int x = 1; System.out.println(x); }
        { double x = 2; System.out.println(x); }
        int x = 3, Names = 4, print = 5;
        System.out.println(x + Names + print);
        new Names().run(6);
    }
}

class Names {
    int x;
    int x() { return x + 100; }
    void run(int y) {
        x = y;
        System.out.println(x);
        int x = 7;
        System.out.println(x); System.out.println(this.x); System.out.println(x());
    }
}
