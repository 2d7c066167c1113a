class StaticOrder {
    static int first = say(1);
    static int early = peek();
    static int late = 5;

    static int say(int n) { System.out.print(n + " "); return n; }
    static int peek() { return late + LIMIT; }
    static final int LIMIT = Table.SIZE * 2;

    public static void main(String[] args) {
        System.out.println(early + " " + Table.SIZE);
        Table.count = say(2);
        System.out.println(Table.count + " " + Table.squares[3]);
        Derived.touch(say(4));
        new Derived();
        System.out.println(Lazy.inherited + " " + Ping.a + " " + Pong.b);
        Counter.total += say(8);
        Counter[] none = new Counter[2];
        System.out.println(Counter.total + none.length);
    }
}

class Table {
    static final int SIZE = 4;
    static int count = StaticOrder.say(3);
    static int[] squares = {0, 1, 2 * 2, count * count};
}

class Base {
    static int inherited = StaticOrder.say(5);
}

class Derived extends Base {
    static int own = StaticOrder.say(6);
    static void touch(int n) { StaticOrder.say(7); }
}

class Lazy extends Base {
    static int never = StaticOrder.say(99);
}

class Ping { static int a = Pong.b + 1; }
class Pong { static int b = Ping.a + 10; }
class Counter { static int total = StaticOrder.say(9); }
