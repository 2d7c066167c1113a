// A sieve, a matrix product and a longest common subsequence.
class ArrayLoops {
    public static void main(String[] args) {
        Lab lab = new Lab(new Random(2024));
        System.out.println("primes " + lab.sieve(1500000));
        System.out.println("matrix " + lab.matrix(160));
        System.out.println("lcs " + lab.lcs(1400));
    }
}

class Lab {
    Random random;

    Lab(Random r) { random = r; }

    public int sieve(int limit) {
        int[] composite = new int[limit + 1];
        for (int i = 2; i * i <= limit; i++) {
            if (composite[i] == 0) {
                for (int j = i * i; j <= limit; j += i) composite[j] = 1;
            }
        }
        int count = 0;
        for (int i = 2; i <= limit; i++) {
            if (composite[i] == 0) count++;
        }
        return count;
    }

    public int matrix(int n) {
        int[][] a = new int[n][n];
        int[][] b = new int[n][n];
        int[][] c = new int[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                a[i][j] = random.next(100);
                b[i][j] = random.next(100);
            }
        }
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int total = 0;
                for (int k = 0; k < n; k++) total += a[i][k] * b[k][j];
                c[i][j] = total;
            }
        }
        int trace = 0;
        for (int i = 0; i < n; i++) trace += c[i][i];
        return trace;
    }

    public int lcs(int n) {
        int[] x = new int[n];
        int[] y = new int[n];
        for (int i = 0; i < n; i++) {
            x[i] = random.next(4);
            y[i] = random.next(4);
        }
        int[][] table = new int[n + 1][n + 1];
        for (int i = 1; i <= n; i++) {
            for (int j = 1; j <= n; j++) {
                if (x[i - 1] == y[j - 1]) table[i][j] = table[i - 1][j - 1] + 1;
                else if (table[i - 1][j] >= table[i][j - 1]) table[i][j] = table[i - 1][j];
                else table[i][j] = table[i][j - 1];
            }
        }
        return table[n][n];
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
