// Static methods on arrays: insertion sort, binary search, a longest rising run and all shortest paths.
class Sequences {
    static int[] generate(int length) {
        int[] values = new int[length];
        for (int i = 1; i < length; i++) values[i] = (values[i - 1] * 421 + 1663) % 7875;
        return values;
    }

    static void insertionSort(int[] values) {
        for (int i = 1; i < values.length; i++) {
            int value = values[i];
            int j = i - 1;
            while (j >= 0 && values[j] > value) {
                values[j + 1] = values[j];
                j--;
            }
            values[j + 1] = value;
        }
    }

    static int search(int[] values, int wanted) {
        int low = 0;
        int high = values.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            if (values[middle] == wanted) return middle;
            if (values[middle] < wanted) low = middle + 1;
            else high = middle - 1;
        }
        return -1;
    }

    static int max(int a, int b) { return a > b ? a : b; }

    static int longestRise(int[] values) {
        int[] best = new int[values.length];
        int longest = 0;
        for (int i = values.length - 1; i >= 0; i--) {
            best[i] = 1;
            for (int j = i + 1; j < values.length; j++) {
                if (values[j] > values[i]) best[i] = max(best[i], best[j] + 1);
            }
            longest = max(longest, best[i]);
        }
        return longest;
    }

    static int shortestPaths(int n) {
        int[][] cost = new int[n][n];
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) cost[i][j] = 1 + (i * 31 + j * j) % 97;
        for (int k = 0; k < n; k++)
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++)
                    if (cost[i][k] + cost[k][j] < cost[i][j]) cost[i][j] = cost[i][k] + cost[k][j];
        return cost[3][n - 1];
    }

    public static void main(String[] args) {
        int[] values = generate(1800);
        System.out.println(longestRise(values));
        insertionSort(values);
        int found = 0;
        for (int i = 0; i < 80000; i++) if (search(values, i % 7875) >= 0) found++;
        System.out.println(found + " " + shortestPaths(100));
    }
}
