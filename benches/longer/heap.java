class Main {
    static int sortedSum(int count) {
        Heap heap = new Heap(count);
        for (int i = 0; i < count; i++) heap.add(i * 7919 % 100003);
        int sum = 0;
        while (!heap.isEmpty()) sum = (sum * 31 + heap.take()) % 1000003;
        return sum;
    }

    static int simulate(int events) {
        Heap heap = new Heap(100);
        for (int i = 0; i < 100; i++) heap.add(i);
        int now = 0;
        for (int i = 0; i < events; i++) {
            now = heap.take();
            heap.add(now + i * 31 % 97 + 1);
        }
        return now;
    }

    public static void main(String[] args) {
        System.out.println(sortedSum(40000));
        System.out.println(simulate(60000));
    }
}

class Heap {
    int[] items;
    int size;

    Heap(int capacity) { items = new int[capacity]; }

    boolean isEmpty() { return size == 0; }
    int parent(int at) { return (at - 1) / 2; }
    int left(int at) { return 2 * at + 1; }
    boolean less(int a, int b) { return items[a] < items[b]; }

    void swap(int a, int b) {
        int held = items[a];
        items[a] = items[b];
        items[b] = held;
    }

    void add(int item) {
        int at = size;
        items[at] = item;
        size += 1;
        while (at > 0 && less(at, parent(at))) {
            swap(at, parent(at));
            at = parent(at);
        }
    }

    int take() {
        int least = items[0];
        size -= 1;
        swap(0, size);
        int at = 0;
        while (left(at) < size) {
            int child = left(at);
            if (child + 1 < size && less(child + 1, child)) child += 1;
            if (!less(child, at)) break;
            swap(at, child);
            at = child;
        }
        return least;
    }
}
