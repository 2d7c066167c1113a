// An open-addressing hash table from int to int, which grows.
class HashTable {
    public static void main(String[] args) {
        Random random = new Random(31337);
        IntMap counts = new IntMap();
        int steps = 250000;
        for (int i = 0; i < steps; i++) {
            int key = random.next(80000);
            counts.put(key, counts.get(key, 0) + 1);
        }
        int hits = 0;
        for (int i = 0; i < steps; i++) hits += counts.get(random.next(160000), 0);
        System.out.println("size " + counts.size + " capacity " + counts.capacity);
        System.out.println("hits " + hits + " largest " + counts.largest());
        System.out.println("collisions " + counts.collisions);
    }
}

class IntMap {
    int capacity = 16;
    int size;
    int collisions;
    int[] keys = new int[16];
    int[] values = new int[16];
    boolean[] used = new boolean[16];

    private int hash(int key) {
        int h = key * 0x45D9F3B;
        return ((h ^ (h >>> 16)) & 0x7FFFFFFF) % capacity;
    }

    private int slot(int key) {
        int i = hash(key);
        while (used[i] && keys[i] != key) {
            i = (i + 1) % capacity;
            collisions++;
        }
        return i;
    }

    public int get(int key, int missing) {
        int i = slot(key);
        return used[i] ? values[i] : missing;
    }

    public void put(int key, int value) {
        int i = slot(key);
        if (!used[i]) {
            used[i] = true;
            keys[i] = key;
            size++;
        }
        values[i] = value;
        if (size * 4 > capacity * 3) grow();
    }

    private void grow() {
        int[] oldKeys = keys;
        int[] oldValues = values;
        boolean[] oldUsed = used;
        capacity *= 2;
        keys = new int[capacity];
        values = new int[capacity];
        used = new boolean[capacity];
        size = 0;
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldUsed[i]) put(oldKeys[i], oldValues[i]);
        }
    }

    public int largest() {
        int best = 0;
        for (int i = 0; i < capacity; i++) {
            if (used[i] && values[i] > best) best = values[i];
        }
        return best;
    }
}

class Random {
    int seed;

    Random(int start) { seed = start; }

    public int next(int bound) {
        seed = (seed * 1103515245 + 12345) & 0x7FFFFFFF;
        return (seed >> 8) % bound;
    }
}
