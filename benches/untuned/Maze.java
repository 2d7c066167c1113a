// Digs a maze with a union-find structure, and walks it breadth first.
class Maze {
    static int seed = 42;

    static int random(int limit) {
        seed = seed * 1103515245 + 12345;
        return (seed >>> 8) % limit;
    }

    public static void main(String[] args) {
        int side = 260;
        int count = side * side;
        boolean[] east = new boolean[count];
        boolean[] south = new boolean[count];
        Sets sets = new Sets(count);
        while (sets.count > 1) {
            int cell = random(count);
            if (cell % side < side - 1 && sets.join(cell, cell + 1)) east[cell] = true;
            else if (cell + side < count && sets.join(cell, cell + side)) south[cell] = true;
        }
        for (int start = 0; start < 4; start++) {
            Search search = new Search(count);
            search.reach(start * 999, 1);
            while (!search.isDone()) {
                int cell = search.next();
                int steps = search.distance[cell] + 1;
                if (east[cell]) search.reach(cell + 1, steps);
                if (south[cell]) search.reach(cell + side, steps);
                if (cell > 0 && east[cell - 1]) search.reach(cell - 1, steps);
                if (cell >= side && south[cell - side]) search.reach(cell - side, steps);
            }
            System.out.println(search.distance[count - 1]);
        }
    }
}

class Sets {
    int[] parent;
    int count;

    Sets(int size) {
        parent = new int[size];
        count = size;
        for (int i = 0; i < size; i++) parent[i] = i;
    }

    int find(int item) {
        if (parent[item] != item) parent[item] = find(parent[item]);
        return parent[item];
    }

    boolean join(int a, int b) {
        int rootA = find(a);
        int rootB = find(b);
        if (rootA == rootB) return false;
        parent[rootA] = rootB;
        count--;
        return true;
    }
}

class Search {
    int[] distance;
    int[] queue;
    int head;
    int tail;

    Search(int size) {
        distance = new int[size];
        queue = new int[size];
    }

    boolean isDone() { return head == tail; }

    int next() { return queue[head++]; }

    void reach(int cell, int steps) {
        if (distance[cell] != 0) return;
        distance[cell] = steps;
        queue[tail++] = cell;
    }
}
