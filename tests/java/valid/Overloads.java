class Overloads {
    public static void main(String[] args) {
        Printer printer = new LoudPrinter();
        LoudPrinter loud = new LoudPrinter();
        Animal cat = new Cat();
        printer.show(1);
        printer.show(1.0);
        printer.show(true);
        printer.show(cat);
        printer.show(new Cat());
        printer.show(new Kitten());
        printer.show(new Cat[0]);
        loud.show(new Kitten());
        loud.show(null, 1);
        loud.show(2, 3);
        loud.show();
        printer.secret(1);
        printer.own();
        System.out.println(twice(2) + " " + twice(2.0) + " " + twice(twice(1) / 4.0));
    }

    static int twice(int n) { return 2 * n; }
    static double twice(double x) { return 2 * x; }
}

class Animal { }
class Cat extends Animal { }
class Kitten extends Cat { }

class Printer {
    void show(int n) { System.out.println("int " + n); }
    void show(double x) { System.out.println("double " + x); }
    void show(boolean b) { System.out.println("boolean " + b); }
    void show(Animal a) { System.out.println("animal"); }
    void show(Cat c) { System.out.println("cat"); }
    void show(Animal[] all) { System.out.println("animals"); }
    void show(double a, double b) { System.out.println("two doubles " + (a + b)); }
    void show() { System.out.println("nothing"); }
    private void secret(int n) { System.out.println("private int"); }
    void secret(double x) { System.out.println("visible double"); }
    void own() { secret(1); }
}

class LoudPrinter extends Printer {
    void show(Cat c) { System.out.println("CAT"); }
    void show(Kitten k) { System.out.println("KITTEN"); }
    void show(Animal a, int n) { System.out.println("ANIMAL AND INT"); }
    void secret(int n) { System.out.println("NO OVERRIDE"); }
}
