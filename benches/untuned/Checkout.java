// A simulation of a shop's tills, driven by a leftist heap of events.
class Checkout {
    public static void main(String[] args) {
        Shop shop = new Shop(40);
        shop.run(100000);
        System.out.println(shop.served + " " + shop.longestQueue + " " + (int) (shop.busyTime / shop.now));
    }
}

class Event {
    double time;
    int till;
    int rank = 1;
    Event left;
    Event right;

    Event(double time, int till) {
        this.time = time;
        this.till = till;
    }

    static int rankOf(Event event) { return event == null ? 0 : event.rank; }

    static Event merge(Event a, Event b) {
        if (a == null) return b;
        if (b == null) return a;
        if (b.time < a.time) return merge(b, a);
        a.right = merge(a.right, b);
        if (rankOf(a.left) < rankOf(a.right)) {
            Event held = a.left;
            a.left = a.right;
            a.right = held;
        }
        a.rank = rankOf(a.right) + 1;
        return a;
    }
}

class Shop {
    static final int ARRIVAL = -1;
    Event events;
    int[] waiting;
    int seed = 9;
    int served;
    int longestQueue;
    double now;
    double busyTime;

    Shop(int tills) { waiting = new int[tills]; }

    double random() {
        seed = (seed * 8121 + 28411) % 134456;
        return seed / 134456.0;
    }

    void schedule(double delay, int till) {
        events = Event.merge(events, new Event(now + delay, till));
        if (till != ARRIVAL) busyTime += delay;
    }

    void arrive() {
        int till = (int) (random() * waiting.length);
        for (int i = 1; i <= 3; i++) {
            int other = (till + i) % waiting.length;
            if (waiting[other] < waiting[till]) till = other;
        }
        waiting[till]++;
        if (waiting[till] > longestQueue) longestQueue = waiting[till];
        if (waiting[till] == 1) schedule(70 * random(), till);
        schedule(2 * random(), ARRIVAL);
    }

    void run(int customers) {
        schedule(0, ARRIVAL);
        while (served < customers) {
            Event event = events;
            events = Event.merge(event.left, event.right);
            now = event.time;
            if (event.till == ARRIVAL) {
                arrive();
            } else {
                served++;
                waiting[event.till]--;
                if (waiting[event.till] > 0) schedule(70 * random(), event.till);
            }
        }
    }
}
