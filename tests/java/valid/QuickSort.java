class QuickSort {
    public static void main(String[] args) {
        Sorter sorter = new Sorter();
        sorter.fill(12);
        sorter.sort(0, 11);
        for (int i = 0; i < 12; i++) System.out.println(sorter.data[i]);
    }
}

class Sorter {
    int[] data;

    void fill(int size) {
        data = new int[size];
        int seed = 7;
        for (int i = 0; i < size; i++) data[i] = (seed = seed * 1103515245 + 12345) % 1000;
    }

    void sort(int low, int high) {
        if (low >= high) return;
        int pivot = data[(low + high) / 2], i = low, j = high;
        while (i <= j) {
            while (data[i] < pivot) i++;
            while (data[j] > pivot) j--;
            if (i <= j) swap(i++, j--);
        }
        sort(low, j);
        sort(i, high);
    }

    void swap(int a, int b) { int held = data[a]; data[a] = data[b]; data[b] = held; }
}
