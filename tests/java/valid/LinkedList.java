class LinkedList {
    public static void main(String[] args) {
        Link head = null;
        for (int i = 1; i <= 5; i++) head = new Link().init(i * i, head);
        System.out.println(head.sum());
        head = head.reversed(null);
        for (Link at = head; at != null; at = at.next) System.out.println(at.value);
    }
}

class Link {
    int value;
    Link next;

    Link init(int value, Link next) { this.value = value; this.next = next; return this; }

    int sum() { if (next == null) return value; else return value + next.sum(); }

    Link reversed(Link tail) {
        Link rest = next;
        next = tail;
        if (rest == null) return this;
        return rest.reversed(this);
    }
}
