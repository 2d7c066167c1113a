class Construction {
    static int log(int step) {
        System.out.print(step + " ");
        return step;
    }

    public static void main(String[] args) {
        Child child = new Child(log(1));
        System.out.println();
        System.out.println(child.size + " " + child.seen + " " + child.both());
        System.out.println(new Child().size + " " + new Heir().late + " " + new Heir().seen);
        System.out.println(new Span(5, 2).length() + " " + new Span(2, 5).length());
    }
}

class Parent {
    int size = Construction.log(3);
    int seen;

    Parent() { this(7); }

    Parent(int size) {
        Construction.log(4);
        seen = peek();
        this.size += size;
    }

    int peek() { return -1; }
}

class Child extends Parent {
    int size = Construction.log(5) + this.after;
    int after = 100;
    final int fixed = 20;

    Child() { this(0); Construction.log(7); }

    Child(int extra) {
        super(Construction.log(2));
        Construction.log(6);
        if (extra == 0) return;
        size += extra;
    }

    int peek() { return after + fixed + super.peek(); }
    int both() { return size * 100 + super.size + ((Parent) this).size; }
}

class Heir extends Parent {
    int late = 9;
    int peek() { return late; }
}

final class Span {
    private final int low, high;

    Span(int a, int b) {
        if (a < b) { low = a; this.high = b; } else { low = b; high = a; }
    }

    final int length() { return high - low; }
}
